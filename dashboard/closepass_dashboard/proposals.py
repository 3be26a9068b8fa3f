"""An analyst's action on its way to the desk. If it would change any colour, the analyst is asked first."""

from collections.abc import Callable
from dataclasses import fields
from typing import NamedTuple

import param

from closepass.desk import ColourChange, Desk
from closepass.desk.actions import AnalystAction
from closepass.settings import Settings
from closepass_dashboard.background import Job, Tab


class ProposedAction(NamedTuple):
    """An action that has been asked for, with the changes of colour that its last preview found."""

    desk: Desk
    action: AnalystAction
    # What to call when it has been done, and with the reason if it fails.
    done: Callable[[], object]
    failed: Callable[[str], object]
    # The number of the logged action that this one undoes.
    undoes: int | None = None
    changes: tuple[ColourChange, ...] = ()


class AppliedAction(NamedTuple):
    """An action that has been carried out, in the words that the page shows."""

    desk: Desk
    text: str
    # Its number in the desk's log, if it can be undone.
    number: int | None


class Proposals(param.Parameterized):
    """Previews one tab's actions, holds any that needs an answer, and applies the rest.

    After each action, `on_applied` is called with the names of the settings that it has changed.
    """

    pending: ProposedAction | None = param.Parameter(doc="The action that waits for the analyst's answer.")
    applied: AppliedAction | None = param.Parameter(doc="The action that was carried out last.")

    def __init__(self, tab: Tab, analyst: str | None, on_applied: Callable[[set[str]], object]) -> None:
        super().__init__()
        self._tab, self._analyst, self._on_applied = tab, analyst, on_applied

    def propose(
        self,
        desk: Desk,
        action: AnalystAction | None,
        failed: Callable[[str], object],
        done: Callable[[], object] = lambda: None,
        undoes: int | None = None,
    ) -> None:
        """Carry out an action, or make it `pending` if it needs an answer.

        `failed` is called with the reason if it is refused, and `done` once it has been carried out. An
        action of None means that there is nothing to change, so `done` is called at once.
        """
        if action is None:
            done()
        else:
            self._check(ProposedAction(desk, action, done, failed, undoes), is_confirmed=False)

    def propose_undo(self, desk: Desk, number: int, failed: Callable[[str], object]) -> None:
        Job(self._tab).start(
            lambda _: desk.undoing(number),
            lambda action: self.propose(desk, action, failed, undoes=number),
            failed,
        )

    def confirm(self) -> None:
        if proposal := self.pending:
            self.pending = None
            self._check(proposal, is_confirmed=True)

    def cancel(self) -> None:
        self.pending = None

    def _check(self, proposal: ProposedAction, *, is_confirmed: bool) -> None:
        """Preview the action, and apply it unless that shows something that the analyst has not agreed to.

        A message may have arrived while the question was open, so a confirmed action is previewed again.
        """
        desk, action = proposal.desk, proposal.action
        agreed = {(each.assessment.id, each.before, each.after) for each in proposal.changes}

        def work(_: object) -> ProposedAction | tuple[int, set[str]]:
            with desk.exclusive():
                before, changes = desk.settings, tuple(desk.preview(action))
                is_news = any((each.assessment.id, each.before, each.after) not in agreed for each in changes)
                if is_news or (action.overwrites and not is_confirmed):
                    return proposal._replace(changes=changes)
                number = desk.apply(action, self._analyst, undoes=proposal.undoes)
                return number, _differing_fields(before, desk.settings)

        def deliver(outcome: ProposedAction | tuple[int, set[str]]) -> None:
            if isinstance(outcome, ProposedAction):
                self.pending = outcome
                return
            number, changed_settings = outcome
            self._on_applied(changed_settings)
            self.applied = AppliedAction(desk, action.text, number if action.can_be_undone else None)
            proposal.done()

        # Each has a job of its own, because a second action must not cancel the first.
        Job(self._tab).start(work, deliver, proposal.failed)


def _differing_fields(first: Settings, second: Settings) -> set[str]:
    return {each.name for each in fields(Settings) if getattr(first, each.name) != getattr(second, each.name)}
