"""NASA's 39 conjunctions rounded at random, by column: is the true Pc ever above what the result allows?

As issued, all are red or yellow. So each is also tried at the radius that makes it only just yellow, where
the least slip gives a wrong green, and at one that makes it a hundredth of that, where a green is right.
"""

import math
import random
import sys
from collections import Counter

from benchmarks.harness import print_table, reference_data
from closepass.flags import Kind
from closepass.results.levels import DEFAULT_THRESHOLDS
from tests.messages.made_up import as_csv
from tests.messages.rounded import headline_of, record_of, rounded_at_random

UNTOLD_FACTOR = 1.5  # a smaller change of Pc raises no flag unless it changes the colour
CASES = {"as issued": None, "only just yellow": 1.1, "green": 0.01}  # Pc over the threshold of green


def radius_for(content: str, pc: float | None) -> float | None:
    radius_m = None
    for _ in range(4 if pc else 0):
        headline = headline_of(content, hbr_m=radius_m)
        radius_m = headline.hbr_m * math.sqrt(pc / headline.pc)
    return radius_m


def main() -> None:
    generator, rows = random.Random(0), []
    trials = 10 if "--quick" in sys.argv else 60
    records = [record_of(path) for path in sorted(reference_data().glob("nasa/conjunctions/*.cdm"))]
    for name, share in CASES.items():
        counts: Counter[str] = Counter()
        for record in records:
            hbr_m = radius_for(as_csv(record), share and share * DEFAULT_THRESHOLDS.green)
            true = headline_of(as_csv(record), hbr_m=hbr_m)
            for _ in range(trials):
                if found := headline_of(as_csv(rounded_at_random(record, generator)), hbr_m=hbr_m):
                    doubts = [flag.up_to_pc or 1.0 for flag in found.flags if flag.kind is Kind.FORBIDS]
                    allowed = max([UNTOLD_FACTOR * (1.0 if found.pc is None else found.pc), *doubts])
                    counts.update({"all": 1, found.level: 1, "above": true.pc > allowed})
                    counts["unchecked"] += found.pc is not None and found.pc < DEFAULT_THRESHOLDS.green
        rows.append(
            (name, *(f"{counts[key]:,}" for key in ("all", "unchecked", "green", "unknown", "above")))
        )
    print_table(("truth", "roundings", "Pc under 1e-7", "green", "unknown", "true Pc above the bound"), rows)


if __name__ == "__main__":
    main()
