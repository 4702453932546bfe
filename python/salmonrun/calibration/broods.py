"""What each brood gave back: the spawners of later years, sorted by age to their parents' year."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from salmonrun.calibration.series import Fish
from salmonrun.core.rows import Row, group_rows

JACK_AGE = 2
# An age with this share of the returns is a main one, without which a brood has no recruits.
_MAIN_AGE = 0.05
_COMPLETE = 0.99
_UNKNOWN = "The run, its hatchery share or its ages are not known"
# Printed shares are rounded, and may leave out the oldest fish.
_SUMS_OF_SHARES = (0.95, 1.05)


class Returns(NamedTuple):
    """`share_returned` is the part of a usual brood that comes back at the ages which are in."""

    recruits: float | None
    share_returned: float | None
    is_complete: bool
    caution: str | None


def age_shares(rows: Iterable[Row], fish: Fish) -> dict[int, float]:
    """From one year's rows of age_fraction or of spawners, at ages in years, by one method.

    The ages of natural-origin fish win over those of all fish.
    """
    sets = []
    keys = ("origin", "quantity", "method", "source")
    for (origin, quantity, *maker), own in group_rows(rows, keys).items():
        whole = 1.0 if quantity == "age_fraction" else own[0]["whole"]
        if any(row["estimate"] is None for row in own) or not whole:
            continue
        numbers: Counter[int] = Counter()
        for row in own:
            numbers[int(row["age"].removesuffix("+"))] += row["estimate"]
        if _SUMS_OF_SHARES[0] <= sum(numbers.values()) / whole <= _SUMS_OF_SHARES[1]:
            preferred = sum(row["is_preferred"] for row in own) / len(own)
            sets.append(((origin != "natural", -preferred, quantity, maker), numbers))
    if not sets:
        return {}
    _, numbers = min(sets, key=lambda it: it[0])
    counted = {age: n for age, n in numbers.items() if fish[1] == "all" or age > JACK_AGE}
    total = sum(counted.values())
    return {age: number / total for age, number in counted.items()} if total else {}


def brood_returns(
    runs: Mapping[int, float], ages: Mapping[int, Mapping[int, float]], broods: Iterable[int]
) -> Iterator[tuple[int, Returns]]:
    """Recruits of brood b = Σ run(b + a) × share at age a in that year."""
    usual: Counter[int] = Counter()
    aged = [shares for shares in ages.values() if shares]
    for shares in aged:
        usual.update({age: share / len(aged) for age, share in shares.items() if share})
    # A run of no fish needs no ages.
    known = {year for year, run in runs.items() if ages.get(year) or not run}
    for brood in broods:
        if not usual:
            yield brood, Returns(None, None, False, "No year has ages.")
            continue
        missing = sorted(age for age in usual if brood + age not in known)
        share = sum(usual[age] for age in usual if age not in missing) / sum(usual.values())
        recruits = sum(
            runs[brood + age] * ages.get(brood + age, {}).get(age, 0.0)
            for age in sorted(usual)
            if age not in missing
        )
        has_main_ages = all(usual[age] < _MAIN_AGE for age in missing)
        years = ", ".join(str(brood + age) for age in missing)
        reason = None if share >= _COMPLETE else f"{_UNKNOWN} for {years}."
        yield brood, Returns(recruits if has_main_ages else None, share, not reason, reason)
