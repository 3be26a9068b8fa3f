"""One reader for each layout of a message. A new one is added to `detection`."""
