"""Covariance realism: what past errors say about this event's Pc."""

from typing import ClassVar

from closepass.assessment import Assessment
from closepass_dashboard.views.parts import PartedView, PartMaker
from closepass_dashboard.views.realism.event import MixturePart, WhatIfPart
from closepass_dashboard.views.realism.evidence import AutocorrelationPart, DistancesPart
from closepass_dashboard.views.realism.fitting import AllEventsPart, FittingPart


class RealismView(PartedView):
    """Pc under each mixture of a realism profile, or a what-if where the event has none."""

    _part_makers: ClassVar = {
        "This event": MixturePart,
        "Past errors": DistancesPart,
        "Autocorrelation": AutocorrelationPart,
        "What if": WhatIfPart,
        "All events": AllEventsPart,
        "Fit a profile": FittingPart,
    }

    def _chosen(self, assessment: Assessment) -> PartMaker:
        maker = super()._chosen(assessment)
        return WhatIfPart if maker is MixturePart and assessment.realism is None else maker
