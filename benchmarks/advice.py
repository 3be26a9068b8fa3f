"""The advice, replayed on the public histories beside a plain threshold; and how often events warn."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta

import closepass
from benchmarks.harness import reference_data
from closepass.decision.advice import Action, advise
from closepass.decision.standing import Standing
from closepass.decision.triage import Triage

# The file, and the days before TCA at which the operator must commit. ESA's updates end 2 days out.
ARCHIVES = {"NASA": ("nasa/pc_histories.csv", 2.0), "ESA": ("esa/kelvins_histories.csv", 3.0)}
THRESHOLDS = (1e-4, 3e-5, 1e-5, 1e-6)
RED = 1e-4


def replay(name, path, commit_days):
    settings = closepass.Settings(decision_days=commit_days)
    counts, total = Counter(), Counter()
    for event in closepass.load(reference_data() / path).events:
        known = tuple(update for update in event.updates if update.days_to_tca >= commit_days)
        later = [update for update in event.updates if 0 < update.days_to_tca < commit_days]
        if not (known and later):
            continue
        then, pc = replace(event, updates=known), known[-1].pc_reported or 0.0
        now = then.tca and then.tca - timedelta(days=commit_days)
        action = advise(Triage(Standing.of(then, settings)), now).action
        ends_red = (later[-1].pc_reported or 0.0) >= RED
        kinds = ["events", *["end red"] * ends_red, *["late reds"] * (ends_red and pc < RED)]
        raised = {"Advice: act or prepare": action in (Action.ACT, Action.PREPARE)}
        raised["Advice: anything but none"] = action is not Action.NONE
        raised |= {f"Last Pc from {threshold:.0e}": pc >= threshold for threshold in THRESHOLDS}
        total.update(kinds)
        counts.update((rule, kind) for rule, is_raised in raised.items() if is_raised for kind in kinds)
    print(f"\n{name}, committing {commit_days:g} d before TCA: {dict(total)}")
    for rule in raised:
        print(f"  {rule:28} raises", *(f"{counts[rule, kind]:5} {kind}" for kind in total))


def warnings(name, path):
    results = [closepass.assess(event) for event in closepass.load(reference_data() / path).events]
    results = [each for each in results if each.level != "green" or len(results) < 100]
    codes = Counter(flag.code for each in results for flag in each.warnings)
    warned = sum(bool(each.warnings) for each in results)
    print(f"\n{name}: {warned} of {len(results)} carry a warning: {dict(codes.most_common())}")
    print("  advice:", dict(Counter(each.advice.action.value for each in results)))


if __name__ == "__main__":
    for archive, (file, days) in ARCHIVES.items():
        replay(archive, file, days)
    warnings("NASA's hard cases", "nasa/conjunctions")
    for archive, (file, _) in ARCHIVES.items():
        warnings(f"{archive}'s histories that end red or yellow", file)
