"""The record view: an event's status, notes, radii and messages."""
