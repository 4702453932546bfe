"""Whether the preferred estimate and its verdict hold when surveys are sound, sparse or biased.

Every survey in every state is simulated and built as a river of its own. The build's rule is then
applied to each combination of two or three of them, as if they had counted the same fish. A biased
survey sees half, or one and a half times, the run, which nothing in its own data can show.

    python benchmarks/verdicts.py [--seasons 200] [--keep FOLDER]
"""

import argparse
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

from salmonrun.carcass import simulate as carcass
from salmonrun.core.randomness import derive_seed
from salmonrun.core.rows import Row
from salmonrun.genetics import simulate as genetics
from salmonrun.redd import simulate as redd
from salmonrun.verdicts.tables import judged_tables
from salmonrun.warehouse.build import build
from salmonrun.warehouse.models import rows_of

RUN = 1750
FIRST_YEAR = 1901
SEEN = {"low": RUN // 2, "high": RUN * 3 // 2}
STATES = ("sound", "sparse", *SEEN)
SURVEYS = ("carcass", "genetics", "redd")
# Worlds of a genetic survey alone, in which its own checks must find the fault.
GENETIC_FAULTS = {
    "sex_selective": {"female_share": 0.25, "male_recovery": 0.2},
    "poor_creek": {"creek_recovery": 5.0, "creek_success": 0.35},
}
# Marks and juveniles. The first gives a CV near 10%, and the second one near the standard itself.
ENOUGH, STILLAGUAMISH = (300, 1500), (164, 1109)
SETTINGS = "[breeders]\nresamples = 200\n"


def simulate(survey: str, state: str, year: int) -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(derive_seed(1, survey, state, year))
    season = {"population": f"{survey} {state}", "year": year, "spawners": SEEN.get(state, RUN)}
    # Sparse surveys range from a few recaptures to a few dozen.
    effort = np.exp(rng.uniform(np.log(0.08), np.log(0.4))) if state == "sparse" else 1.0
    if survey == "carcass":
        return carcass.simulate(carcass.CarcassDesign(**season, capture_rate=0.45 * effort), rng)
    if survey == "genetics":
        marks, juveniles = ENOUGH if state in ("sound", *SEEN) else STILLAGUAMISH
        sizes = {"marks": round(marks * effort), "juveniles": round(juveniles * effort)}
        design = season | sizes | {"microsatellites": 0, "creek_share": 0.3}
        return genetics.simulate(
            genetics.GeneticDesign(**design | GENETIC_FAULTS.get(state, {})), rng
        )
    tables = redd.simulate(redd.ReddDesign(**season), rng)
    if state == "sparse":
        tables["redd_seasons"] = tables["redd_seasons"].drop(columns="spawners_per_redd_se")
    return tables


def build_state(survey: str, state: str, seasons: int, root: Path) -> Path:
    folder = root / f"{survey}-{state}"
    folder.mkdir(parents=True, exist_ok=True)
    parts = defaultdict(list)
    for year in range(FIRST_YEAR, FIRST_YEAR + seasons):
        for name, rows in simulate(survey, state, year).items():
            parts[name].append(rows)
    for name, frames in parts.items():
        rows = pd.concat(frames)
        rows = rows.drop_duplicates() if name == "reaches" else rows
        rows.to_csv(folder / f"{name}.csv", index=False)
    (folder / "salmonrun.toml").write_text(SETTINGS, encoding="utf-8")
    return build(folder, folder.with_suffix(".duckdb"))


def read_state(path: Path) -> tuple[list[Row], list[Row]]:
    """The totals before they were judged, and what may bear on them."""
    river = "select * replace ('river' as population) from intermediate"
    total = "quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'"
    with duckdb.connect(path, read_only=True) as connection:
        return (
            rows_of(connection.sql(f"{river}.int_spawners_candidates where {total}")),
            rows_of(connection.sql(f"{river}.int_spawners_doubts")),
        )


def preferred(states: list[tuple[list[Row], list[Row]]]) -> pd.DataFrame:
    estimates, doubts = ([row for state in states for row in state[i]] for i in range(2))
    rows = pd.DataFrame(judged_tables(estimates, doubts, [])["estimates"])
    rows = rows[rows.is_preferred].astype(
        dict.fromkeys(("estimate", "lower_95", "upper_95"), float)
    )
    return rows.assign(covers=(rows.lower_95 <= RUN) & (rows.upper_95 >= RUN))


def error(rows: pd.DataFrame) -> float:
    """The root mean square of the relative error, over the seasons that have a number."""
    return float(np.sqrt(((rows.estimate / RUN - 1) ** 2).mean()))


def worlds() -> Iterator[dict[str, str]]:
    for states in product((None, *STATES), repeat=len(SURVEYS)):
        world = {survey: state for survey, state in zip(SURVEYS, states, strict=True) if state}
        if len(world) > 1 and "sound" in states and sum(state in SEEN for state in states) < 2:
            yield world
    yield from ({"genetics": state} for state in ("sound", *GENETIC_FAULTS))


def can_tell(world: dict[str, str]) -> bool:
    """Whether data can say which survey to trust. It takes two to outvote a biased one."""
    states = list(world.values())
    return states.count("sound") == 2 or not any(state in SEEN for state in states)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seasons", type=int, default=200, help="at most 299")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the builds")
    parser.add_argument("--rejudge", action="store_true", help="use the kept builds as they are")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        root, built = options.keep or Path(scratch), {}
        for survey, state in sorted({pair for world in worlds() for pair in world.items()}):
            path = root / f"{survey}-{state}.duckdb"
            if not (options.rejudge and path.exists()):
                build_state(survey, state, options.seasons, root)
            built[survey, state] = read_state(path)
    own_errors = {pair: error(preferred([state])) for pair, state in built.items()}
    results = []
    for world in worlds():
        rows = preferred([built[pair] for pair in world.items()])
        is_met = rows.cv_verdict == "met"
        results.append(
            {survey: world.get(survey, "none") for survey in SURVEYS}
            | {
                "seasons": len(rows),
                "met": is_met.mean(),
                "met_and_missed": (is_met & ~rows.covers).mean(),
                "coverage": rows.covers.mean(),
                "error": error(rows),
                "error_over_best": error(rows) / min(own_errors[pair] for pair in world.items()),
                "can_tell": can_tell(world),
            }
        )
    table = pd.DataFrame(results).round(3)
    table.to_csv(Path(__file__).parent / "results" / "verdicts.csv", index=False)
    print(table.to_string(index=False))
    states = table[list(SURVEYS)]
    is_sound = states.isin(["sound", "none"]).all(axis=1) & (states != "none").sum(axis=1).gt(1)
    targets = {
        "least share met, where all are sound": (table.met[is_sound].min(), 0.85, 1),
        "coverage where recovery favours one sex": (
            table.coverage[table.genetics == "sex_selective"].min(),
            0.9,
            1,
        ),
    }
    for kind, is_kind in {
        "none is biased": ~states.isin(list(SEEN)).any(axis=1)
        & table.genetics.isin([*STATES, "none"]),
        **{f"one runs {state}": states.eq(state).any(axis=1) for state in SEEN},
    }.items():
        rows = table[is_kind]
        targets[f"most met and missed, where {kind}"] = rows.met_and_missed.max(), 0, 0.1
        largest = rows.error_over_best[rows.can_tell].max()
        targets[f"largest error over the best survey's, where {kind}"] = largest, 0, 1.25
    for name, (value, least, most) in targets.items():
        print(f"{name}: {value:.3f}{'' if least <= value <= most else ' MISSED'}")
    # These surveys are too imprecise to be sure of a bias of half as many again.
    held = (bounds for name, bounds in targets.items() if "runs high" not in name)
    sys.exit(any(not least <= value <= most for value, least, most in held))


if __name__ == "__main__":
    main()
