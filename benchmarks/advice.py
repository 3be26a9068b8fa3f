"""The advice, replayed on the public histories beside a plain threshold; and how often events warn."""

from collections import Counter
from dataclasses import replace
from datetime import timedelta
from itertools import product

import closepass
from benchmarks.harness import print_table, reference_data
from closepass.assessment import evaluate
from closepass.decision.advice import Action

# The file, and the days before TCA at which the operator must commit. ESA's updates end 2 days out.
ARCHIVES = {"NASA": ("nasa/pc_histories.csv", (1, 2, 3)), "ESA": ("esa/kelvins_histories.csv", (3, 4, 5))}
THRESHOLDS = (1e-4, 3e-5, 1e-5, 1e-6)
RED = 1e-4


def replay(name, path, commit_times):
    counts, total = Counter(), Counter()
    for event, commit_days in product(closepass.load(reference_data() / path).events, commit_times):
        known = tuple(update for update in event.updates if update.days_to_tca >= commit_days)
        later = [update for update in event.updates if 0 < update.days_to_tca < commit_days]
        if not (known and later):
            continue
        then, pc = replace(event, updates=known), known[-1].pc_reported or 0.0
        now = then.tca and then.tca - timedelta(days=commit_days)
        action = evaluate(then, closepass.Settings(decision_days=commit_days), now).advice.action
        ends_red = (later[-1].pc_reported or 0.0) >= RED
        kinds = ["decisions", *["end red"] * ends_red, *["late reds"] * (ends_red and pc < RED)]
        raised = {"Advice: act or prepare": action in (Action.ACT, Action.PREPARE)}
        raised["Advice: anything but none"] = action is not Action.NONE
        raised |= {f"Last Pc from {threshold:.0e}": pc >= threshold for threshold in THRESHOLDS}
        total.update(kinds)
        counts.update((rule, kind) for rule, is_raised in raised.items() if is_raised for kind in kinds)
    header = (
        f"{name}, committing {commit_times} d before TCA",
        *(f"Of {n} {kind}" for kind, n in total.items()),
    )
    print_table(header, ((rule, *(counts[rule, kind] for kind in total)) for rule in raised))


def warnings(name, path):
    events = closepass.load(reference_data() / path).events
    if len(events) > 100:
        events = [each for each in events if evaluate(each, closepass.Settings(), None).level != "green"]
    results = list(map(closepass.assess, events))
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
