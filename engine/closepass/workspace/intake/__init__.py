"""From files to events in memory, in step with the workspace."""
