"""`salmonrun simulate`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from salmonrun.cli.options import SeedOption
from salmonrun.core.errors import UsageError
from salmonrun.core.randomness import DEFAULT_SEED
from salmonrun.inputs.files import input_files
from salmonrun.runtime.saving import save_together
from salmonrun.runtime.terminal import say

_LABEL = """\
# Simulated data

`salmonrun simulate` made these tables. No fish in them is real. The true values are in
simulated_truth, and any true pedigree is in parentage with the source simulated_truth.
"""


class Subject(StrEnum):
    GENETICS = "genetics"
    CARCASS = "carcass"
    TRAP = "trap"
    REDD = "redd"
    LIVE = "live"
    TAGS = "tags"


_RIVER = (Subject.GENETICS, Subject.CARCASS, Subject.TRAP, Subject.REDD)


def _count(panel: str, text: str, least: int = 0, most: int = 5_000_000) -> Any:
    return typer.Option(min=least, max=most, metavar="N", help=text, rich_help_panel=panel)


def _share(panel: str, text: str) -> Any:
    return typer.Option(min=0, max=1, metavar="SHARE", help=text, rich_help_panel=panel)


def simulate(
    folder: Annotated[Path, typer.Argument(help="A new folder, or one of simulated data.")],
    subject: Annotated[
        list[Subject] | None,
        typer.Option(
            help="What to simulate; repeat it for several. By default all but live, which is a "
            "weir, a tagging study and stream counts, and tags, which is an ocean fishery with "
            "genotypes and coded-wire tags."
        ),
    ] = None,
    seed: SeedOption = DEFAULT_SEED,
    population: Annotated[str, typer.Option(help="The river's name.")] = "Simulated River",
    year: Annotated[int, _count("The run", "The last spawning year.", 1950, 2150)] = 2024,
    seasons: Annotated[int, _count("The run", "How many years.", 1, 40)] = 1,
    spawners: Annotated[int, _count("The run", "Spawners a year.", 2)] = 1750,
    hatchery_fraction: Annotated[float, _share("The run", "Hatchery share of spawners.")] = 0.3,
    marks: Annotated[int, _count("Genetics", "Carcasses genotyped.")] = 164,
    juveniles: Annotated[int, _count("Genetics", "Their brood's juveniles genotyped.")] = 1109,
    microsatellites: Annotated[int, _count("Genetics", "Microsatellite loci.", most=200)] = 14,
    snps: Annotated[int, _count("Genetics", "SNP loci.", most=5000)] = 0,
    dropout: Annotated[float, _share("Genetics", "Genotypes that lose an allele.")] = 0.01,
    mistyping: Annotated[float, _share("Genetics", "Genotypes with an allele misread.")] = 0.005,
    missing_loci: Annotated[float, _share("Genetics", "Genotypes that fail.")] = 0.02,
    unknown_sex: Annotated[float, _share("Genetics", "Adults of unrecorded sex.")] = 0.05,
    family_size_spread: Annotated[
        float,
        typer.Option(
            min=0, max=10, help="The CV of adults' expected offspring.", rich_help_panel="Genetics"
        ),
    ] = 1.5,
    related_spawners: Annotated[
        bool, typer.Option(help="Spawners include siblings.", rich_help_panel="Genetics")
    ] = True,
    broodstock: Annotated[int, _count("Genetics", "Hatchery adults genotyped.")] = 0,
    hatchery_juveniles: Annotated[int, _count("Genetics", "Their young among the samples.")] = 0,
    yearlings: Annotated[int, _count("Genetics", "Yearlings among the samples.")] = 0,
    capture_rate: Annotated[float, _share("Field", "Carcasses found by one survey.")] = 0.45,
    persistence: Annotated[float, _share("Field", "Carcasses left a week later.")] = 0.7,
    outmigrants: Annotated[int, _count("Field", "Natural juveniles that pass the trap.")] = 200_000,
    trap_efficiency: Annotated[float, _share("Field", "Passing fish that the trap takes.")] = 0.03,
    missed_days: Annotated[int, _count("Live fish", "Days that the weir misses.", most=30)] = 3,
    marked_share: Annotated[float, _share("Live fish", "Fish marked alive.")] = 0.2,
    examined_share: Annotated[float, _share("Live fish", "Fish examined for a mark.")] = 0.25,
    terminal_run: Annotated[int, _count("Ocean", "The driver stock's mean run.", 1)] = 60_000,
) -> None:
    """Write simulated seasons with a known truth."""
    options = locals() | {"natural_outmigrants": outmigrants, "efficiency": trap_efficiency}
    if not population.strip():
        raise UsageError("The population needs a name.")
    if seasons > 1 and Subject.TAGS in (subject or ()):
        raise UsageError("The simulated ocean has one season, as each draws its own baseline.")
    if folder.is_file():
        raise UsageError(f"{folder} is a file; name a folder.")
    if folder.exists() and input_files(folder) and not list(folder.glob("simulated_truth*")):
        raise UsageError(f"{folder} holds other data, which simulated fish must not be mixed into.")

    from salmonrun.inputs.writing import add_to_folder
    from salmonrun.studies.simulation import fertility_cv_for, simulate_seasons

    if (fertility_cv := fertility_cv_for(family_size_spread)) is None:
        say("Chance in mating alone gives more spread than that. All adults are equally fertile.")
    options["fertility_cv"] = fertility_cv or 0.0

    years = range(year - seasons + 1, year + 1)
    subjects = sorted({choice.value for choice in subject or _RIVER})
    tables = simulate_seasons(subjects, [options | {"year": each} for each in years], seed)
    for added in add_to_folder(folder, tables, label="simulated"):
        say(str(added))
    if not (folder / "SIMULATED.md").exists():
        save_together({folder / "SIMULATED.md": _LABEL.encode()})
