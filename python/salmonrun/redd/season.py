"""A season's redds, spawners and share above the trap, from its records or its stated totals."""

from dataclasses import dataclass, replace

from salmonrun.core.cautions import caution, caution_cells, cautions_in
from salmonrun.core.estimate import Estimate
from salmonrun.core.rows import Row
from salmonrun.redd.counts import Counts, Factors, area_under_curve, spawners_from_counts

AS_STATED = caution(
    "no_interval", "note", "This redd-based estimate is taken as stated, and has no interval."
)


@dataclass(frozen=True)
class Totals:
    """A season's result. `above_trap` is None where nothing says where the trap is."""

    basis: str
    redds: float | None
    spawners: Estimate
    above_trap: Estimate | None


def count_reach(reach: Row, flights: list[Row], factors: Factors) -> Row:
    """A reach counts once: by fish passed into it, else on the ground, else from the air."""
    own = [flight for flight in flights if flight["reach"] == reach.get("reach")]
    own.sort(key=lambda flight: flight["surveyed_on"])
    if own:
        days = [flight["surveyed_on"].toordinal() for flight in own]
        visible = [flight["visible_redds"] for flight in own]
        curve = area_under_curve(days, visible, factors.redd_life_days)
        reach = reach | {"aerial_redds": curve.estimate}
    if "fish_passed" in reach:
        return reach | {"basis": "barrier", "spawners": reach["fish_passed"]}
    if "ground_redds" in reach:
        reach = reach | {"basis": "ground", "redds": reach["ground_redds"]}
    else:
        reach |= {"basis": "aerial", "redds": curve.estimate}
        reach |= {"aerial_variance": curve.variance, **caution_cells(curve.caution)}
    return reach | {"spawners": factors.spawners_per_redd * reach["redds"]}


def season_totals(reaches: list[Row], stated: Row, factors: Factors) -> Totals | None:
    """Survey records win over stated spawners, and those over stated redds."""
    above = [reach for reach in reaches if reach.get("is_above_trap", True)]
    share = _stated_share(
        stated, counts_of(reaches).fish_passed, counts_of(above).fish_passed, factors
    )
    # Reaches may be placed for other surveys alone, and those must not displace a stated share.
    is_placed = any(
        reach["is_trap_placed"] if share is None else "is_above_trap" in reach for reach in reaches
    )
    if any(reach["basis"] != "barrier" for reach in reaches):
        basis, redds = "records", sum(reach.get("redds", 0) for reach in reaches)
        spawners = _from_reaches(reaches, factors)
        if is_placed:
            return Totals(basis, redds, spawners, _from_reaches(above, factors))
    elif "spawners" in stated:
        basis, redds = "stated_spawners", stated.get("redds")
        spawners = Estimate(stated["spawners"], caution=AS_STATED)
    elif "redds" in stated:
        basis, redds = "stated_redds", stated["redds"]
        spawners = spawners_from_counts(replace(counts_of(reaches), ground_redds=redds), factors)
    elif reaches:
        doubt = caution(
            "only_barrier_counts",
            "may_run_low",
            "The season has only fish passed above barriers, and no count of redds below them.",
        )
        return Totals(
            "barrier", None, Estimate(counts_of(reaches).fish_passed, caution=doubt), None
        )
    else:
        return None
    return Totals(basis, redds, spawners, None if share is None else _scaled(spawners, share))


def _stated_share(
    stated: Row, passed: float, passed_above: float, factors: Factors
) -> float | None:
    if "spawners_above_trap" in stated and stated.get("spawners"):
        return stated["spawners_above_trap"] / stated["spawners"]
    if "redds_above_trap" in stated and stated.get("redds"):
        above = factors.spawners_per_redd * stated["redds_above_trap"] + passed_above
        return above / (factors.spawners_per_redd * stated["redds"] + passed)
    return None


def _scaled(estimate: Estimate, share: float) -> Estimate:
    numbers = {name: getattr(estimate, name) for name in ("estimate", "se", "lower_95", "upper_95")}
    return replace(estimate, **{name: n * share for name, n in numbers.items() if n is not None})


def counts_of(reaches: list[Row]) -> Counts:
    def total(column: str, basis: str) -> float:
        return float(sum(reach[column] for reach in reaches if reach["basis"] == basis))

    return Counts(
        ground_redds=total("redds", "ground"),
        aerial_redds=total("redds", "aerial"),
        aerial_variance=total("aerial_variance", "aerial"),
        fish_passed=total("fish_passed", "barrier"),
    )


def _from_reaches(reaches: list[Row], factors: Factors) -> Estimate:
    cautions = (cautions_in(reach.get("cautions")) for reach in reaches)
    return spawners_from_counts(counts_of(reaches), factors).with_caution(*cautions)
