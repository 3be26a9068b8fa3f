"""Whitening: removing the correlation between successive errors, so that they can be fitted as independent.

`whiteners` fits a model of that correlation. The models themselves are in `banded` and `hodlr`.
"""
