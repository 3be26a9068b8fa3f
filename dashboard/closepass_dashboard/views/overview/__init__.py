"""The fleet's coming week."""
