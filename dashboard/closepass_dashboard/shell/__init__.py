"""The frame around the views: top bar, event list, event header and tabs."""
