"""The numerical side of a manoeuvre: what burns do to each close approach, and the least that clears all.

It knows orbits and Pc, and nothing of events, colours or settings. These terms are used throughout:

- A *push* is a change of velocity that the search considers. A `Burn` is one that can be flown.
- An *arc* is a burn that lasts for some time, as opposed to an impulse.
- An *effect* is the change that pushes make to the satellite's six equinoctial elements at TCA.
- A *margin* is how far Pc is below the target, on the scale √(-2 ln Pc). It is positive when safe.

`response` gives the effect of any push, `approach` turns an effect into a Pc, `search` drafts burns on a
linear model, and `planner` sizes and checks them. `mapping` draws Pc over many single burns.
"""

from closepass.maneuver.solver.approach import AvoidableApproach, PredictedMessage
from closepass.maneuver.solver.burns import Burn, BurnKind, Propulsion
from closepass.maneuver.solver.mapping import BurnMap, burn_map
from closepass.maneuver.solver.planner import Planner

__all__ = [
    "AvoidableApproach",
    "Burn",
    "BurnKind",
    "BurnMap",
    "Planner",
    "PredictedMessage",
    "Propulsion",
    "burn_map",
]
