"""The form in which an analyst says which column of a table is which."""

from collections.abc import Callable, Mapping, Sequence

import panel as pn

from closepass.messages import COLUMN_NAMES, REQUIRED_COLUMNS
from closepass_dashboard import markup
from closepass_dashboard.widgets.layout import column, row
from closepass_dashboard.widgets.text import Text, style_widgets

COLUMN_LABELS = {
    "primary_id": "Our satellite",
    "secondary_id": "Other object",
    "created": "Created",
    "tca": "TCA",
    "pc": "Pc",
    "miss_m": "Miss in metres",
    "series": "Series",
}
_NO_COLUMN = "(none)"


class ColumnForm(pn.viewable.Viewer):
    """Offers `headers` for each of our columns, starting from `mapping`.

    `submit` gets the chosen mapping, and a function that shows why it was refused.
    """

    def __init__(
        self,
        title: str,
        headers: Sequence[str],
        mapping: Mapping[str, str],
        verb: str,
        submit: Callable[[dict[str, str], Callable[[str], object]], object],
        close: Callable[[], object],
    ) -> None:
        super().__init__()
        self._submit = submit
        options = [_NO_COLUMN, *dict.fromkeys(filter(None, (*headers, *mapping.values())))]
        self._menus = {
            name: pn.widgets.Select(
                label=COLUMN_LABELS[name],
                options=options,
                value=mapping.get(name, _NO_COLUMN),
                sizing_mode="stretch_width",
                margin=(2, 0),
                css_classes=["inline", "aligned"],
            )
            for name in COLUMN_NAMES
        }
        self._outcome = Text()
        read = pn.widgets.Button(label=verb, color="primary", margin=(6, 8, 6, 0))
        read.on_click(self._apply)
        cancel = pn.widgets.Button(label="Not now", margin=(6, 0))
        cancel.on_click(lambda _: close())
        self._layout = column(
            Text(markup.heading(title)),
            *self._menus.values(),
            row(read, cancel),
            self._outcome,
            max_width=480,
            styles={"padding": "6px 10px", "background": "var(--cp-raised)"},
        )
        style_widgets(self._layout)

    def __panel__(self) -> pn.Column:
        return self._layout

    def _apply(self, _: object) -> None:
        mapping = {name: menu.value for name, menu in self._menus.items() if menu.value != _NO_COLUMN}
        if lacking := [COLUMN_LABELS[name] for name in REQUIRED_COLUMNS if name not in mapping]:
            self._refuse(f"Choose a column for: {', '.join(lacking)}.")
        else:
            self._outcome.show()
            self._submit(mapping, self._refuse)

    def _refuse(self, reason: str) -> None:
        self._outcome.show(markup.warning(reason))
