"""The Closepass dashboard. The names in `__all__` are the public interface; the modules are internal."""

import lazy_loader

# On first use, so that a command that draws nothing does not import Panel.
# The names are listed in `__init__.pyi`.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
