"""The Closepass dashboard. The names in `__all__` are the public interface; the modules are internal."""
