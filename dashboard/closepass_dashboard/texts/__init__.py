"""The longer wording and the tables of each analysis, for its view and its command."""
