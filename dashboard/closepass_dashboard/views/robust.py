"""Robust: Pc when the stated errors cannot be taken at their word."""

from typing import Protocol

import panel as pn

from closepass.assessment import Assessment
from closepass_dashboard.views.base import View
from closepass_dashboard.views.robust_interval import IntervalPart
from closepass_dashboard.widgets.text import dress_widgets

_MESSAGE, _OUTLOOK, _SCENARIO = "This message", "Would more tracking help?", "Tracking scenario"


class _Part(Protocol):
    layout: pn.Column

    def show(self, assessment: Assessment) -> None: ...


class RobustView(View):
    """The interval for one message, what more tracking could do to it, and bounds for a tracking scenario."""

    def _build(self) -> pn.Column:
        self._choice = pn.widgets.RadioButtonGroup(
            options=[_MESSAGE, _OUTLOOK, _SCENARIO], margin=(0, 0, 8, 0)
        )
        self._choice.param.watch(self._refresh, "value")
        self._parts: dict[str, _Part] = {}
        self._column = pn.Column(self._choice, sizing_mode="stretch_width", margin=0)
        return self._column

    def _show(self, assessment: Assessment) -> None:
        chosen = self._choice.value
        if chosen not in self._parts:
            self._parts[chosen] = self._new_part(chosen)
            dress_widgets(self._parts[chosen].layout)
            self._column.append(self._parts[chosen].layout)
        for name, part in self._parts.items():
            part.layout.visible = name == chosen
        self._parts[chosen].show(assessment)

    def _new_part(self, name: str) -> _Part:
        if name == _MESSAGE:
            return IntervalPart(self._plot, self._change)
        # The filter takes a second to import, and most visits do not need it.
        from closepass_dashboard.views.robust_outlook import OutlookPart
        from closepass_dashboard.views.robust_scenario import ScenarioPart

        return (OutlookPart if name == _OUTLOOK else ScenarioPart)(self._state, self._plot)
