"""The light and dark themes. Their colours are CSS variables, inherited from the outermost layout."""

import panel as pn

from closepass_dashboard.resources import asset_text


def themed(layout: pn.Column, dark: bool) -> pn.Column:
    """Apply a theme to an outermost layout, and return that layout."""
    layout.param.update(stylesheets=[asset_text("theme.css")], css_classes=["dark" if dark else "light"])
    return layout
