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
        self._parts: dict[type[Part], Part] = {}
        self._choice = pn.widgets.RadioButtonGroup(options=list(_PARTS), margin=(0, 0, 8, 0))
        self._choice.param.watch(self._refresh, "value")
        self._reason = Text(visible=False)
        self._stack = pn.Column(self._choice, self._reason, sizing_mode="stretch_width", margin=0)
        return self._stack

    def _show(self, assessment: Assessment) -> None:
        kind = _PARTS[self._choice.value]
        if kind is MixturePart and assessment.realism is None:
            kind = WhatIfPart
        if kind not in self._parts:
            self._parts[kind] = kind(self._state, self._plot, self._refresh, self._change)
            dress_widgets(self._parts[kind].layout)
            self._stack.append(self._parts[kind].layout)
        shown: Part | None = self._parts[kind]
        try:
            self._parts[kind].show(assessment)
        except Exception as error:
            # The other parts, and above all fitting, stay within reach.
            self._reason.show(Markup('<p class="reason">{}</p>').format(explain(error)))
            shown = None
        self._reason.pane.visible = shown is None
        for part in self._parts.values():
            part.layout.visible = part is shown
