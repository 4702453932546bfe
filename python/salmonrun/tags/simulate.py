"""A simulated ocean with a known terminal run, as genotypes and RMIS-shaped files.

The files have the faults of real ones: tags that were not read, dates known to the month alone,
and spawning-ground recoveries without an expansion.
"""

import calendar
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.mixed_stock.simulate import (
    BaselineDesign,
    draw_baseline,
    draw_frequencies,
    draw_genotypes,
)
from salmonrun.tags.ocean import (
    AGES,
    CLIPPED,
    FISHERIES,
    NATURAL,
    PLACES,
    TERMINAL_AREAS,
    Ocean,
    OceanDesign,
    Place,
    draw_ocean,
)

__all__ = ["OceanDesign", "simulate"]

Row = dict[str, Any]

OTHER_STOCKS = ("Simulated Neighbour", "Simulated Outsider")
AGENCY, HATCHERY = "SIM", "SIMULATED HATCHERY"
RELEASED = 2_000_000
SPAWNING_GROUND = 54
FIELD_SAMPLE_SIZE = 500


def simulate(design: OceanDesign, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The input tables of one year, and `simulated_truth`."""
    ocean = draw_ocean(design, rng)
    stock = design.population
    rows = {
        "rmis_releases": [_release(design, age) for age in AGES],
        "rmis_recoveries": _recoveries(design, ocean, rng),
        "rmis_catch_samples": _catch_samples(design, ocean),
        "recovery_areas": [_area_rule(design, place) for place in PLACES],
        "indicator_tag_codes": [{"stock": stock, "tag_code": _code(design, age)} for age in AGES],
        "stock_hatcheries": [{"stock": stock, "hatchery": HATCHERY}],
        "terminal_escapements": _escapements(design, ocean),
        "terminal_age_samples": _field_ages(design, ocean, rng),
        "fisheries": [
            {"fishery": place.name, "year": design.year, "harvest": harvest}
            for place, harvest in zip(FISHERIES, ocean.totals, strict=False)
        ],
        "simulated_truth": _truth(design, ocean),
    }
    tables = {name: pd.DataFrame(list(table)).convert_dtypes() for name, table in rows.items()}
    return tables | _genetic_tables(design, ocean, rng)


def _code(design: OceanDesign, age: int) -> str:
    return f"09{design.year - age:04d}"


def _release(design: OceanDesign, age: int) -> Row:
    tagged, marked = round(RELEASED * design.tag_rate), round(RELEASED * design.mark_rate)
    return {
        "record_code": "T",
        "tag_code_or_release_id": _code(design, age),
        "release_agency": AGENCY,
        "species": 1,
        "run": 3,
        "brood_year": design.year - age,
        "last_release_date": f"{design.year - age + 1}06",
        "hatchery_location_name": HATCHERY,
        "rearing_type": "H",
        "cwt_1st_mark": "5000",
        "cwt_1st_mark_count": tagged,
        "non_cwt_1st_mark": "0000",
        "non_cwt_1st_mark_count": RELEASED - marked,
        "non_cwt_2nd_mark": "5000",
        "non_cwt_2nd_mark_count": marked - tagged,
    }


def _recoveries(design: OceanDesign, ocean: Ocean, rng: np.random.Generator) -> Iterator[Row]:
    for at, place in enumerate(PLACES):
        codes = np.repeat([_code(design, age) for age in AGES], ocean.tags_read[at]).tolist()
        is_expanded = place.rmis_fishery != SPAWNING_GROUND
        for number, code in enumerate(codes + [None] * ocean.tags_unread[at]):
            day = f"{rng.integers(1, 29):02d}" if rng.random() < 0.9 else ""
            expansion = round(ocean.expansions[at], 2) if code and is_expanded else None
            yield _stratum(place) | {
                "recovery_id": f"{at + 1}{number:06d}",
                "run_year": design.year,
                "recovery_date": f"{design.year}{place.month:02d}{day}",
                "fishery": place.rmis_fishery,
                "recovery_location_code": place.rmis_location,
                "detection_method": "V",
                "tag_status": 1 if code else 4,
                "tag_code": code,
                "number_cwt_estimated": expansion,
            }


def _stratum(place: Place) -> Row:
    return {
        "reporting_agency": AGENCY,
        "catch_sample_id": f"S{place.rmis_fishery}{place.month:02d}",
        "sample_type": 4 if place.rmis_fishery == SPAWNING_GROUND else 1,
    }


def _catch_samples(design: OceanDesign, ocean: Ocean) -> Iterator[Row]:
    for at, place in enumerate(PLACES):
        yield _stratum(place) | {
            "catch_year": design.year,
            "number_caught": None if place.rmis_fishery == SPAWNING_GROUND else ocean.totals[at],
            "number_sampled": ocean.examined[at],
            "number_recovered_decoded": ocean.tags_read[at].sum(),
            "number_recovered_unreadable": ocean.tags_unread[at],
        }


def _area_rule(design: OceanDesign, place: Place) -> Row:
    rule = {"rmis_fishery": place.rmis_fishery, "rmis_location": place.rmis_location}
    if place in TERMINAL_AREAS:
        return rule | {"terminal_area": place.name, "stock": design.population}
    month = f"{design.year}-{place.month:02d}"
    _, days = calendar.monthrange(design.year, place.month)
    return rule | {"fishery": place.name, "starts_on": f"{month}-01", "ends_on": f"{month}-{days}"}


def _escapements(design: OceanDesign, ocean: Ocean) -> Iterator[Row]:
    for place, total, examined in zip(PLACES, ocean.totals, ocean.examined, strict=True):
        if place.rmis_fishery == SPAWNING_GROUND and examined:
            counts = {"escapement": total, "carcasses_examined": examined}
            yield {"terminal_area": place.name, "year": design.year} | counts


def _field_ages(design: OceanDesign, ocean: Ocean, rng: np.random.Generator) -> Iterator[Row]:
    for place, fish in zip(TERMINAL_AREAS, ocean.fish[len(FISHERIES) :].sum(axis=2), strict=True):
        aged = rng.multivariate_hypergeometric(fish, min(fish.sum(), FIELD_SAMPLE_SIZE))
        stream = {"stock": design.population, "year": design.year, "stream": place.name}
        for age, count in zip(AGES, aged, strict=True):
            yield stream | {"age": age, "count": count, "stream_weight": fish.sum()}


def _truth(design: OceanDesign, ocean: Ocean) -> Iterator[Row]:
    whole, natural = ocean.terminal_run.sum(axis=1), ocean.terminal_run[:, NATURAL]
    labels = {"population": design.population, "year": design.year, "quantity": "terminal_run"}
    for origin, run in {"all": whole, "hatchery": whole - natural, "natural": natural}.items():
        for age, value in zip((*AGES, "all"), (*run, run.sum()), strict=True):
            yield labels | {"origin": origin, "sex": "all", "age": str(age), "value": value}


def _genetic_tables(
    design: OceanDesign, ocean: Ocean, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    """The baseline, and each sampled fish of the catch with its genotype, age and mark."""
    fish = [
        (FISHERIES[at].name, design.population, AGES[age], group >= CLIPPED)
        for (at, age, group), count in np.ndenumerate(ocean.genotyped)
        for _ in range(count)
    ] + [
        (place.name, str(rng.choice(OTHER_STOCKS)), rng.choice(AGES), rng.random() < 0.3)
        for place, count in zip(FISHERIES, ocean.genotyped_others, strict=True)
        for _ in range(count)
    ]
    samples = pd.DataFrame(fish, columns=["fishery", "stock", "age", "is_marked"])
    ids = [f"SIM-{design.year}-OCEAN-{n + 1:05d}" for n in range(len(samples))]
    baseline = BaselineDesign(stocks=(design.population, *OTHER_STOCKS))
    frequencies = draw_frequencies(baseline, rng)
    tables = draw_baseline(frequencies, baseline, rng)
    caught = draw_genotypes(frequencies, ids, samples.pop("stock").tolist(), rng)
    return tables | {
        "genotypes": pd.concat([tables["genotypes"], caught], ignore_index=True),
        "fishery_samples": samples.assign(sample_id=ids, year=design.year),
    }
