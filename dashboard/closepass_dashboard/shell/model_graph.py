"""A quicker walk over a page's Bokeh models.

After every change Bokeh lists the page's models anew, and on the way builds a default for each property that
was never set. With every view open, that took longer than the change itself.
"""

from functools import partial
from typing import Any

from bokeh.core.has_props import HasProps
from bokeh.model import Model

# Where a model keeps its values; the later wins. A Bokeh that has others keeps its own walk.
_STORES = ("_unstable_default_values", "_unstable_themed_values", "_property_values")


def use_quick_walk(root: Model) -> None:
    """Have Bokeh call `references` for this root alone. Other pages in the process are untouched."""
    if all(hasattr(root, name) for name in _STORES):
        vars(root)["references"] = partial(references, root)


def references(root: Model) -> set[Model]:
    """What `Model.references` returns."""
    found: set[Model] = set()
    waiting: list[Any] = [root]
    while waiting:
        value = waiting.pop()
        if isinstance(value, Model):
            if value not in found:
                found.add(value)
                waiting += _held_by(value, settled=value.document is not None)
        elif isinstance(value, HasProps):
            waiting += _held_by(value, settled=False)
        elif isinstance(value, list | tuple):
            waiting += value
        elif isinstance(value, dict):
            waiting += (*value, *value.values())
        elif hasattr(value, "__dataclass_fields__"):
            waiting += (getattr(value, name) for name in value.__dataclass_fields__)
    return found


def _held_by(holder: HasProps, *, settled: bool) -> list[Any]:
    """A model that is in a document has been walked before, which made any default that is itself a model."""
    names = holder.properties_with_refs()
    if not settled:
        if "name" in holder.properties():
            # Bokeh reads every model's name after each walk, and works out an unset one each time.
            getattr(holder, _STORES[-1]).setdefault("name", holder.name)
        return [getattr(holder, name) for name in names]
    stored = {name: value for store in _STORES for name, value in getattr(holder, store).items()}
    return [value for name, value in stored.items() if name in names]
