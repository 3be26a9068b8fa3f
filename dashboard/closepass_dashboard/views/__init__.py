"""One folder a feature: its Panel view, its pure plots and its words. Each works alone in a notebook."""
