from .assessment import Assessment as Assessment
from .assessment import assess as assess
from .common.errors import InputError as InputError
from .common.errors import Unavailable as Unavailable
from .fleet import Fleet as Fleet
from .maneuver import plan_maneuver as plan_maneuver
from .messages import Catalog as Catalog
from .messages import Event as Event
from .messages import load as load
from .probability import pc_2d as pc_2d
from .realism import fit_mixture as fit_mixture
from .results.levels import Level as Level
from .results.levels import Thresholds as Thresholds
from .settings import Settings as Settings
from .significance import miss_p_value as miss_p_value
from .significance import miss_pivots as miss_pivots
from .trend import TrendModel as TrendModel
from .trend import forecast as forecast

__version__: str
