"""Covariance realism: what past errors say about this event's Pc."""

import panel as pn
from markupsafe import Markup

from closepass.assessment import Assessment
from closepass_dashboard.background import explain
from closepass_dashboard.views.base import View
from closepass_dashboard.views.realism_event import MixturePart, Part, WhatIfPart
from closepass_dashboard.views.realism_evidence import AutocorrelationPart, DistancesPart
from closepass_dashboard.views.realism_fitting import AllEventsPart, FittingPart
from closepass_dashboard.widgets.text import Text, dress_widgets

_PARTS: dict[str, type[Part]] = {
    "This event": MixturePart,
    "Past errors": DistancesPart,
    "Autocorrelation": AutocorrelationPart,
    "What if": WhatIfPart,
    "All events": AllEventsPart,
    "Fit a profile": FittingPart,
}


class RealismView(View):
    """Pc under each mixture of a realism profile, or a what-if where the event has none."""

    def _build(self) -> pn.Column:
        self._parts: dict[str, Part] = {}
        self._wanted = next(iter(_PARTS))
        self._choice = pn.widgets.RadioButtonGroup(options=list(_PARTS), margin=(0, 0, 8, 0))
        self._choice.param.watch(self._choose, "value")
        self._arranging = False
        self._reason = Text(visible=False)
        self._stack = pn.Column(self._choice, self._reason, sizing_mode="stretch_width", margin=0)
        return self._stack

    def _choose(self, *_: object) -> None:
        if not self._arranging:
            self._wanted = self._choice.value
            self._refresh()

    def _show(self, assessment: Assessment) -> None:
        title = self._offer([title for title, kind in _PARTS.items() if kind.suits(assessment)])
        if title not in self._parts:
            self._parts[title] = _PARTS[title](self._state, self._plot, self._refresh, self._change)
            dress_widgets(self._parts[title].layout)
            self._stack.append(self._parts[title].layout)
        shown: Part | None = self._parts[title]
        try:
            self._parts[title].show(assessment)
        except Exception as error:
            # The other parts, and above all fitting, stay within reach.
            self._reason.show(Markup('<p class="reason">{}</p>').format(explain(error)))
            shown = None
        self._reason.pane.visible = shown is None
        for part in self._parts.values():
            part.layout.visible = part is shown

    def _offer(self, titles: list[str]) -> str:
        """Offer these parts, and select the analyst's last choice if it is among them."""
        title = self._wanted if self._wanted in titles else titles[0]
        self._arranging = True
        try:
            self._choice.param.update(options=titles, value=title)
        finally:
            self._arranging = False
        return title
