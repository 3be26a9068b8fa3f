"""Fetching messages from providers."""
