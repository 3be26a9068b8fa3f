"""An operations desk: the one object that the page, the alerts and the commands ask about a workspace."""

import lazy_loader

# The names, which are listed in `__init__.pyi`, are imported on first use, so fetching waits for no kernel.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
