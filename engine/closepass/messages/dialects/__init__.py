"""Has one reader for each format of a message. A new reader must also be named in `detection`."""
