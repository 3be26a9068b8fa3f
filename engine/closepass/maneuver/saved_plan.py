"""The JSON of a plan, as `closepass maneuver --format json` prints it and an event's record keeps it.

The fields of each struct are the JSON's keys, in the order in which they are written.
"""

import os
from datetime import datetime
from typing import Annotated, Any, Self

import msgspec

from closepass.common.errors import InputError
from closepass.common.files import read_start
from closepass.common.schema import Finite, NotNegative, Probability, check_version, checked, parse_json
from closepass.maneuver.solver import Burn, BurnKind
from closepass.messages import decode
from closepass.results import jsonable
from closepass.results.levels import Level

PLAN_VERSION = 1
_LARGEST_BYTES = 16 * 2**20


class _JsonStruct(msgspec.Struct, frozen=True):
    """A struct that is written in the same way as every other result."""

    def to_dict(self) -> dict[str, Any]:
        """Return the fields as strict JSON values, with times in ISO 8601 to the millisecond."""
        return jsonable(msgspec.to_builtins(self, builtin_types=(datetime,), enc_hook=jsonable))


class SavedBurn(_JsonStruct, frozen=True):
    """One burn of a saved plan. It differs from a `Burn` only in giving its start as a date and time."""

    kind: BurnKind
    start: Annotated[datetime, msgspec.Meta(tz=True)]
    duration_s: NotNegative
    dv_rtn_mps: tuple[Finite, Finite, Finite]

    @classmethod
    def from_burn(cls, burn: Burn) -> Self:
        return cls(burn.kind, burn.start, burn.duration_s, burn.dv_rtn_mps)

    def to_burn(self) -> Burn:
        return Burn(self.start.timestamp(), self.duration_s, self.dv_rtn_mps, self.kind)


class SavedOutcome(_JsonStruct, frozen=True):
    """What a saved plan expected its burns to do to one event. A value that was not known is None."""

    id: str
    pc_before: NotNegative | None
    pc_after: NotNegative | None
    miss_after_m: NotNegative | None
    level_before: Level
    level_after: Level
    tca: datetime | None
    doubt: str | None  # the code of the flag that forbids calling the event cleared


class _Versioned(_JsonStruct, frozen=True):
    """The one key that a plan of every version has."""

    schema: Annotated[int, msgspec.Meta(ge=1)]


class SavedPlan(_Versioned, frozen=True):
    """A plan as it is stored: its burns and their expected results, without the messages behind them.

    The command also prints the keys `waiting`, `realism` and `trials`. The record does not keep them, and
    they are ignored when a plan is read.
    """

    event: str  # the id of the event that the plan was asked for
    target_pc: Probability
    burns: tuple[SavedBurn, ...]
    events: tuple[SavedOutcome, ...]
    flags: tuple[str, ...]
    explanations: dict[str, str]  # the sentence of each flag, by its code
    summary: str
    satellite: str  # the id of the satellite that burns
    now: datetime | None  # the time from which the plan was made
    delta_v_mps: NotNegative
    reaches_target: bool
    total_pc_before: NotNegative
    total_pc_after: NotNegative | None
    trial_name: str | None  # None if there is no burn

    @classmethod
    def from_dict(cls, document: object) -> Self:
        """Return the plan that parsed JSON holds. Raises `InputError` if it is damaged or too new."""
        check_version(checked(document, _Versioned).schema, PLAN_VERSION, "plan")
        return checked(document, cls)


def read_plan(path: str | os.PathLike[str]) -> SavedPlan:
    """Read a file that `closepass maneuver --format json` wrote. Raises `InputError` if that fails."""
    data = read_start(path, _LARGEST_BYTES)
    try:
        if len(data) > _LARGEST_BYTES:
            raise InputError(f"a plan may have {_LARGEST_BYTES // 2**20} MiB at most")
        return SavedPlan.from_dict(parse_json(decode(data)))
    except InputError as error:
        raise InputError(f"{path}: {error}.") from None
