"""Bias, stated against real CV, and coverage of every interval, in simulated seasons.

Usage: python benchmarks/interval_coverage.py [STUDY ...] [--seasons N]

Each module of coverage_studies/ is a study. A full run saves its table in results/, and
rewrites the tables of docs/coverage.md from all that is saved there.
"""

import argparse
import importlib
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from coverage_studies.study import Study
from salmonrun.core.randomness import DEFAULT_SEED, derive_seed

HERE = Path(__file__).parent
PAGE = HERE.parent / "docs" / "coverage.md"
TABLES_BEGIN = "<!-- The rest is written by benchmarks/interval_coverage.py. -->"
TARGET = (0.92, 0.98)


def run_study(study: Study, seasons: int) -> pd.DataFrame:
    rows = []
    for season in range(seasons):
        rng = np.random.default_rng(derive_seed(DEFAULT_SEED, study.case, season))
        for trial in study.simulate(rng):
            found = trial.estimate
            numbers = (trial.truth, found.estimate, found.cv, found.lower_95, found.upper_95)
            rows.append((trial.method, *numbers))
    columns = ["method", "truth", "estimate", "cv", "lower", "upper"]
    trials = pd.DataFrame(rows, columns=columns).set_index("method").astype(float)
    return pd.DataFrame(
        {"case": study.case, "method": method, **summarise(group)}
        | {"must_cover": method in study.must_cover}
        for method, group in trials.groupby("method", sort=False)
    )


def summarise(trials: pd.DataFrame) -> dict[str, float]:
    """Over the seasons that have an interval; the others are counted."""
    given = trials.dropna(subset=["estimate", "lower", "upper"])
    ratio = given.estimate / given.truth
    return {
        "seasons": len(trials),
        "no_interval": len(trials) - len(given),
        "bias": ratio.mean() - 1,
        "stated_cv": given.cv.mean(),
        "real_cv": ratio.std() / ratio.mean(),
        "coverage": given.truth.between(given.lower, given.upper).mean(),
    }


def write_page() -> None:
    lines = [PAGE.read_text("utf-8").split(TABLES_BEGIN)[0] + TABLES_BEGIN]
    for path in sorted(HERE.glob("results/coverage_*.csv")):
        name = path.stem.removeprefix("coverage_")
        # The first paragraph of a study's docstring describes its seasons.
        about = importlib.import_module(f"coverage_studies.{name}").__doc__.split("\n\n")[0]
        lines += ["", f"### {name.replace('_', ' ').capitalize()}", "", about.strip(), ""]
        lines += ["| case | method | seasons | bias | stated CV | real CV | coverage |"]
        lines += ["| --- | --- | --: | --: | --: | --: | --: |"]
        table = pd.read_csv(path)
        table["case"] = table.case.mask(table.case.duplicated(), "")
        lines += map(page_row, table.itertuples())
    PAGE.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def page_row(row) -> str:
    bold = "**" * row.must_cover
    miss = " ✗" * (row.must_cover and not TARGET[0] <= row.coverage <= TARGET[1])
    cells = [
        row.case,
        f"{bold}{row.method}{bold}",
        f"{row.seasons - row.no_interval}",
        f"{row.bias:+.1%}".replace("-", "−"),
        "" if pd.isna(row.stated_cv) else f"{row.stated_cv:.1%}",
        f"{row.real_cv:.1%}",
        f"{bold}{row.coverage:.1%}{bold}{miss}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> int:
    modules = sorted(path.stem for path in HERE.glob("coverage_studies/*.py"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", default=[name for name in modules if name != "study"])
    parser.add_argument("--seasons", type=int, help="a short trial, which is not saved")
    arguments = parser.parse_args()
    misses = 0
    for name in arguments.studies:
        studies = importlib.import_module(f"coverage_studies.{name}").STUDIES
        table = pd.concat(run_study(study, arguments.seasons or study.seasons) for study in studies)
        print(table.round(3).to_string(index=False), flush=True)
        if not arguments.seasons:
            (HERE / "results").mkdir(exist_ok=True)
            table.round(4).to_csv(HERE / "results" / f"coverage_{name}.csv", index=False)
            write_page()
        misses += (table.must_cover & ~table.coverage.between(*TARGET)).sum()
    print(f"{misses} rows that must cover are outside {TARGET[0]:.0%} to {TARGET[1]:.0%}")
    return int(misses > 0)


if __name__ == "__main__":
    sys.exit(main())
