"""A faster way to list the Bokeh models of a page.

After every change, Bokeh walks the page to list its models again. On the way it builds a default for each
property that was never set. With every view open, that takes longer than the change itself. The walk here
reads the stored values directly, which depends on private attributes of Bokeh.
"""

from functools import partial
from typing import Any

from bokeh.core.has_props import HasProps
from bokeh.model import Model

# The private dicts in which a model keeps its property values. A later one overrides an earlier one.
_STORES = ("_unstable_default_values", "_unstable_themed_values", "_property_values")


def use_quick_walk(root: Model) -> None:
    """Make Bokeh use `references` for this root. Other pages in the process are not affected.

    If this version of Bokeh stores its values differently, it keeps its own walk.
    """
    if all(hasattr(root, name) for name in _STORES):
        vars(root)["references"] = partial(references, root)


def references(root: Model) -> set[Model]:
    """Return every model that can be reached from `root`, as `Model.references` does."""
    found: set[Model] = set()
    waiting: list[Any] = [root]
    while waiting:
        value = waiting.pop()
        if isinstance(value, Model):
            if value not in found:
                found.add(value)
                waiting += _held_by(value, in_document=value.document is not None)
        elif isinstance(value, HasProps):
            waiting += _held_by(value, in_document=False)
        elif isinstance(value, list | tuple):
            waiting += value
        elif isinstance(value, dict):
            waiting += (*value, *value.values())
        elif hasattr(value, "__dataclass_fields__"):
            waiting += (getattr(value, name) for name in value.__dataclass_fields__)
    return found


def _held_by(holder: HasProps, *, in_document: bool) -> list[Any]:
    """Return the values of those properties of `holder` that can refer to other models.

    A model that is already in a document has been walked before, and that walk created any default that is
    itself a model. Its stored values are therefore enough.
    """
    names = holder.properties_with_refs()
    if not in_document:
        if "name" in holder.properties():
            # Store the name: Bokeh reads it after each walk, and would compute an unset one every time.
            getattr(holder, _STORES[-1]).setdefault("name", holder.name)
        return [getattr(holder, name) for name in names]
    stored = {name: value for store in _STORES for name, value in getattr(holder, store).items()}
    return [value for name, value in stored.items() if name in names]
