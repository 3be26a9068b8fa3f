"""Holds a conjunction data message as text fields. The KVN, XML, JSON and CSV readers all produce this."""

from collections.abc import Callable
from dataclasses import dataclass, field

from closepass.common.errors import InputError
from closepass.flags import Flag
from closepass.messages.spelling.fields import CONFLICT, Fields, Spelling
from closepass.messages.spelling.values import key_of, quoted

# These give the name by which errors refer to a key of each object.
_BLOCK_KEYS = ("OBJECT1 {}".format, "OBJECT2 {}".format)
_FLAT_COLUMNS = ("SAT1_{}".format, "SAT2_{}".format)


@dataclass(slots=True, eq=False)
class CdmSection:
    """The fields and comments of the header or of one object. A value keeps its unit, as in `715 [m]`."""

    values: dict[str, str] = field(default_factory=dict)
    comments: list[str] = field(default_factory=list)

    def add(self, key: str, value: str) -> None:
        """Add a value. If the key has a different one already, reading that key later raises an error."""
        earlier = self.values.setdefault(key, value)
        if earlier != value and earlier.split() != value.split():
            self.values[key] = f"{earlier.partition(CONFLICT)[0]}{CONFLICT}{value}"


@dataclass(slots=True)
class CdmRecord:
    """One message whose fields have been found, but not yet interpreted."""

    header: CdmSection
    objects: list[CdmSection]
    # Names the line or row of a key, or that of its section if the key is missing.
    locate: Callable[[CdmSection, str], str]
    # A flat record comes from a query, which may leave out the states and covariances. A CDM may not.
    flat: bool = False
    spelling: Spelling | None = None
    flags: list[Flag] = field(default_factory=list)

    def fields(self) -> tuple[Fields, Fields, Fields]:
        """Return the fields of the header, of object 1 and of object 2."""
        header, (first, second) = self.header, self._objects_in_order()
        spelling = self.spelling or Spelling.of(header.values, first.values, second.values)
        columns = _FLAT_COLUMNS if self.flat else _BLOCK_KEYS
        return (
            Fields(header.values, spelling, _place(self.locate, header, ""), str),
            Fields(first.values, spelling, _place(self.locate, first, "OBJECT1 "), columns[0]),
            Fields(second.values, spelling, _place(self.locate, second, "OBJECT2 "), columns[1]),
        )

    def _objects_in_order(self) -> list[CdmSection]:
        """Put object 1 first and return both. Raise InputError unless there are exactly two objects."""
        labels = [section.values.get("OBJECT", "") for section in self.objects]
        if labels == ["OBJECT1", "OBJECT2"]:
            return self.objects
        order = [key_of(label).replace("_", "") for label in labels]
        if order == ["OBJECT2", "OBJECT1"]:
            self.objects.reverse()
        elif order != ["OBJECT1", "OBJECT2"]:
            found = ", ".join(map(quoted, labels[:4])) or "neither"
            hint = "; it may have been cut short" if len(order) < 2 else ""
            place = self.locate(self.header, "")
            raise InputError(f"{place}: a message needs OBJECT1 and OBJECT2, and this has {found}{hint}")
        return self.objects


def cut_flag(evidence: str) -> Flag:
    """Return the flag for a file that may have been cut short. `evidence` begins its sentence."""
    return Flag("may_be_cut", f"{evidence}: it may have been cut short.")


def _place(locate: Callable[[CdmSection, str], str], section: CdmSection, label: str) -> Callable[[str], str]:
    return lambda key: f"{locate(section, key)}, {label}{key}"
