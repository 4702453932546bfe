"""Any mix of COLONY's input and result files, told apart by their content."""

from collections.abc import Sequence
from pathlib import Path

from salmonrun.core.errors import UsageError
from salmonrun.formats.genetics.colony_input import read_colony_input
from salmonrun.formats.genetics.colony_output import Kind, output_kind, read_colony_outputs
from salmonrun.formats.genetics.destination import Destination, add_fish, add_rows
from salmonrun.formats.genetics.pedigrees import describe_links, pedigree_tables


def import_colony_files(
    paths: Sequence[Path], folder: Path, population: str | None, year: int | None, ids: Path | None
) -> list[str]:
    """Add them to the folder, and return what to tell the user."""
    kinds = {path: output_kind(path) for path in paths}
    inputs = {path: read_colony_input(path) for path, kind in kinds.items() if kind is None}
    results = [path for path in kinds if path not in inputs]
    if inputs and ids:
        raise UsageError("--ids applies to results. Leave out the input file.")
    if not results:
        return add_fish(folder, inputs, Destination(population, year))
    links = read_colony_outputs(results)
    notes = [describe_links(links), *_limits({kind for kind in kinds.values() if kind})]
    if inputs:
        parentage = pedigree_tables(links, "COLONY", None, None, None)
        return notes + add_fish(folder, inputs, Destination(population, year), parentage)
    tables = pedigree_tables(links, "COLONY", ids, population, year)
    return notes + [str(added) for added in add_rows(folder, tables, results[0].stem)]


def _limits(kinds: set[Kind]) -> list[str]:
    if "BestConfig" in kinds:
        return []
    if kinds in ({"Paternity"}, {"Maternity"}):
        raise UsageError(
            "Give the Paternity and Maternity files together, or the BestConfig file. One alone "
            "has half of the recaptures, which would double the estimate."
        )
    return [
        "Only BestConfig tells unsampled parents apart, so these files give no count of distinct "
        "parents. They may leave out unassigned juveniles, which genetic_samples must list."
    ]
