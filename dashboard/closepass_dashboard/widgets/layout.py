"""Rows and columns that fill the width they are given."""

from typing import Any

import panel as pn

_WIDE = {"sizing_mode": "stretch_width", "margin": 0}


def row(*items: Any, **options: Any) -> pn.Row:
    return pn.Row(*items, **(_WIDE | options))


def column(*items: Any, **options: Any) -> pn.Column:
    return pn.Column(*items, **(_WIDE | options))


def controls(*widgets: Any) -> pn.Row:
    """Return a row of widgets, with a margin below it."""
    return row(*widgets, margin=(0, 0, 8, 0))
