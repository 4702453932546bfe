"""Thirty years of a river whose runs follow one another. The last few have a sound estimate, and an
index goes back to the first. Each trial is one of the years that have only the index, as
`calibrated_history` gives it. Unless the case says otherwise, the estimate has a CV of 10%, and the
share that the index sees is drawn from a beta distribution with a CV of 25%, its fish counted with
Poisson error.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np
from scipy.signal import lfilter

from coverage_studies.study import Study, Trial
from salmonrun.calibration.history import History
from salmonrun.calibration.series import INDEX
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Floats
from salmonrun.verdicts.figure import Figure, Subject

METHOD = "calibrated_history"
YEARS = 30
Generator = np.random.Generator
Figures = list[tuple[int, Figure]]


def wandering(rng: Generator, sd: float, memory: float) -> Floats:
    shocks = rng.normal(0, sd * np.sqrt(1 - memory**2), YEARS + 20)
    return lfilter([1], [1, -memory], shocks)[20:]


def runs(rng: Generator, usual: float = 3000) -> Floats:
    return usual * np.exp(wandering(rng, 0.5, 0.5))


def counted(rng: Generator, run: Floats, share: float = 0.2, cv: float = 0.25) -> Floats:
    size = (1 - share) / (share * cv**2) - 1
    return rng.poisson(run * rng.beta(share * size, (1 - share) * size, YEARS))


def with_floods(rng: Generator, run: Floats) -> Floats:
    return counted(rng, run * np.where(rng.random(YEARS) < 0.1, 0.4, 1), cv=0.15)


def saturating(rng: Generator, run: Floats) -> Floats:
    return counted(rng, 3000 * (run / 3000) ** 0.75)


def in_spells(rng: Generator, run: Floats) -> Floats:
    return rng.poisson(0.2 * run * np.exp(wandering(rng, 0.25, 0.5)))


def improving(rng: Generator, run: Floats) -> Floats:
    return counted(rng, run * np.linspace(0.6, 1, YEARS))


def estimated(rng: Generator, run: Floats, cv: float) -> Floats:
    return run * rng.gamma(cv**-2, cv**2, YEARS) if cv else run


def index_series(name: str, counts: Floats, years: range) -> Figures:
    return [
        (year, Figure(Subject(INDEX), "reported", name, Estimate(float(counts[year]))))
        for year in years
    ]


def sound_series(method: str, fish: Floats, cv: float, years: range) -> Figures:
    values = {year: Estimate.normal(fish[year], (cv * fish[year]) ** 2) for year in years}
    return [(year, Figure(Subject("spawners"), method, "input", values[year])) for year in years]


def trial(rng: Generator, run: Floats, figures: Figures, among: int) -> Iterator[Trial]:
    """One year of each river, since a river's years share the calibration's error."""
    last: Mapping[int, Figure] = {y: it for y, it in figures if it.subject.quantity != INDEX}
    for figure in last.values():
        figure.is_preferred = True
    year = int(rng.integers(among))
    yield Trial(METHOD, run[year], History.of(figures).years()[year].value)


def one_index(
    rng: Generator,
    overlap: int = 6,
    count: Callable[[Generator, Floats], Floats] = counted,
    cv: float = 0.1,
    stated_cv: float | None = None,
    usual: float = 3000,
) -> Iterator[Trial]:
    run, first = runs(rng, usual), YEARS - overlap
    figures = index_series("flights", count(rng, run), range(YEARS)) + sound_series(
        "live_petersen", estimated(rng, run, cv), stated_cv or cv, range(first, YEARS)
    )
    return trial(rng, run, figures, first)


def chain(rng: Generator) -> Iterator[Trial]:
    run = runs(rng)
    figures = [
        *index_series("flights", counted(rng, run), range(18)),
        *index_series("redds", counted(rng, run, 0.3, 0.15), range(12, YEARS)),
        *sound_series("live_petersen", estimated(rng, run, 0.1), 0.1, range(24, YEARS)),
    ]
    return trial(rng, run, figures, 12)


def two_indices(rng: Generator) -> Iterator[Trial]:
    run = runs(rng)
    seen = run * rng.gamma(25, 1 / 25, YEARS)
    figures = [
        *index_series("flights", counted(rng, seen, cv=0.15), range(YEARS)),
        *index_series("redds", counted(rng, seen, cv=0.15), range(YEARS)),
        *sound_series("live_petersen", estimated(rng, run, 0.1), 0.1, range(24, YEARS)),
    ]
    return trial(rng, run, figures, 24)


def older_method(rng: Generator, scale: float, is_same_fish: bool = False) -> Iterator[Trial]:
    """It states an interval of its own, and nothing but the overlap shows its bias."""
    run = runs(rng)
    newer = estimated(rng, run, 0.1)
    older = scale * (estimated(rng, newer, 0.04) if is_same_fish else estimated(rng, run, 0.1))
    figures = [
        *sound_series("carcass_petersen", older, 0.1, range(YEARS)),
        *sound_series(
            "carcass_open" if is_same_fish else "live_petersen", newer, 0.1, range(24, YEARS)
        ),
    ]
    return trial(rng, run, figures, 24)


def study(
    case: str, world: Callable[..., Iterator[Trial]], holds: bool = True, **options: object
) -> Study:
    return Study(case, partial(world, **options), (METHOD,) * holds, seasons=2000)


STUDIES = [
    *(study(f"{n} years of overlap", one_index, overlap=n) for n in (2, 3, 6, 15)),
    study("The estimate is a full count", one_index, cv=0.0),
    study("The estimate has a CV of 25%", one_index, cv=0.25),
    study("It has a CV of 20%, and states 10%", one_index, cv=0.2, stated_cv=0.1),
    study("The share seen has a CV of 50%", one_index, count=partial(counted, cv=0.5)),
    study(
        "The same, with 3 years of overlap", one_index, overlap=3, count=partial(counted, cv=0.5)
    ),
    study("The index counts about 10 fish", one_index, usual=50),
    study("One year in ten, a flood hides 60%", one_index, count=with_floods),
    study("The index sees less of a large run", one_index, count=saturating),
    study("Flights on redds on the estimate", chain),
    study("Two indices that share the weather", two_indices),
    study("An older method that is right", older_method, scale=1.0),
    study("An older method that reads 30% low", older_method, scale=0.7),
    study(
        "An older formula on the same fish, 30% high", older_method, scale=1.3, is_same_fish=True
    ),
    study("An older method that reads 10% low", older_method, holds=False, scale=0.9),
    study("Visibility comes in spells of years", one_index, holds=False, count=in_spells),
    study("The index saw 40% less at first", one_index, holds=False, count=improving),
]
