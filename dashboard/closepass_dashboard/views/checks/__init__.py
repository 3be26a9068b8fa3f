"""The plane view, as notebooks and links ask for its checks."""
