"""The strip that says which events an analyst's action will change, and asks whether to go on."""

import panel as pn
from markupsafe import Markup

from closepass.desk import ColourChange
from closepass.results.wording import count_text
from closepass_dashboard import markup
from closepass_dashboard.proposals import Proposals
from closepass_dashboard.widgets.clickable import Clickable, action

_MOST_NAMED = 50
_QUESTION = Markup(
    '<div class="question" role="alertdialog" aria-label="Confirm">'
    "<div><p><b>{}</b> {}</p><ul>{}</ul></div>{}{}</div>"
)


class Confirmation(pn.viewable.Viewer):
    """Shows the pending action with Apply and Cancel. It is empty while no action is pending."""

    def __init__(self, proposals: Proposals) -> None:
        super().__init__()
        self._proposals = proposals
        self._pane = Clickable(self._act, "announcements.css", live=True)
        proposals.param.watch(self._draw, "pending")

    def __panel__(self) -> Clickable:
        return self._pane

    def _act(self, name: str) -> None:
        if name == "apply":
            self._proposals.confirm()
        else:
            self._proposals.cancel()

    def _draw(self, *_: object) -> None:
        if (proposal := self._proposals.pending) is None:
            self._pane.fill()
            return
        # Events that still lie ahead come first, so that past ones cannot push them out of sight.
        changes = sorted(proposal.changes, key=lambda each: each.assessment.has_passed)
        items = [_item(each) for each in changes[:_MOST_NAMED]]
        if others := changes[_MOST_NAMED:]:
            items.append(Markup("<li>and {}</li>").format(count_text(len(others), "other")))
        effect = (
            f"This will change {count_text(len(changes), 'event')}:" if changes else "No colour will change."
        )
        buttons = action("apply", "Apply", class_="button"), action("cancel", "Cancel", class_="button")
        self._pane.fill(_QUESTION.format(proposal.action.text, effect, markup.join(*items), *buttons))


def _item(change: ColourChange) -> Markup:
    assessment, before, after = change
    return Markup('<li>{} → {} {} / {} <span class="muted">{}</span></li>').format(
        markup.badge(before) if before else markup.tag("new"),
        markup.badge(after) if after else markup.tag("leaves the list"),
        assessment.ours.name,
        assessment.other.name,
        f"{assessment.tca:%Y-%m-%d %H:%M}" if assessment.tca else "",
    )
