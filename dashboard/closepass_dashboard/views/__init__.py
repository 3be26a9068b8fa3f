"""One Panel Viewer a view. Each works alone in a notebook."""
