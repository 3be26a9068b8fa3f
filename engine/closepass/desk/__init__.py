"""A desk that runs unattended: sources of messages, and alerts. Nothing here runs without a desk file."""
