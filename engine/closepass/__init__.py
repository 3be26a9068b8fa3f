"""Conjunction assessment. The names in `__all__` are the public interface; the modules are internal."""

import lazy_loader

__version__ = "0.1.0"

# On first use, so that reading a file does not wait for Numba or SciPy.
# The names are listed in `__init__.pyi`.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
