"""What has been done to the whole workspace, and the ways to undo or correct it."""
