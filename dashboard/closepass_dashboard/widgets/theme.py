"""Light and dark. The colours are CSS variables, set on the outermost layout and inherited from there."""

import panel as pn

from closepass_dashboard.resources import asset_text


def themed(layout: pn.Column, dark: bool) -> pn.Column:
    layout.param.update(stylesheets=[asset_text("theme.css")], css_classes=["dark" if dark else "light"])
    return layout
