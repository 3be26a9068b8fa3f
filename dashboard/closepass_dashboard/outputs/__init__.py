"""What leaves the tool as a file: the briefing and the event tables."""
