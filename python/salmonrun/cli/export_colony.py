"""`salmonrun export --format colony`: one season's screened fish as a COLONY input file."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from salmonrun.core.errors import UsageError
from salmonrun.runtime.outputs import save_outputs
from salmonrun.runtime.terminal import say

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

_SEASONS = """
    select distinct population, year from intermediate.int_genetics_screened_genotypes
    where role = 'juvenile' order by all
"""
_GENOTYPES = """
    select sample_id, locus, allele_1, allele_2 from intermediate.int_genetics_screened_genotypes
    where population = ? and year = ? and is_comparable_with_juveniles
"""
_SAMPLES = """
    select sample_id, role, sex from intermediate.int_genetics_screened_samples
    where population = ? and year = ? order by sample_id
"""


def export_colony(
    db: Path, out: Path, population: str | None = None, year: int | None = None
) -> None:
    """Write the file `out`, and a table of ids beside it if COLONY could not read the samples'."""
    from salmonrun.formats.genetics.colony_writer import colony_input_text, safe_names
    from salmonrun.warehouse.file import open_warehouse

    if out.is_dir():
        raise UsageError(f"{out} is a folder. Name a file, such as {out / 'Colony2.dat'}.")
    with open_warehouse(db) as connection:
        season = _season(connection, population, year)
        genotypes = connection.execute(_GENOTYPES, season).df()
        samples = connection.execute(_SAMPLES, season).df()
    samples = samples[samples["sample_id"].isin(genotypes["sample_id"].unique())]
    samples["colony_id"] = samples["sample_id"].map(safe_names(samples["sample_id"], "fish"))
    contents = {out.name: colony_input_text(out.stem, samples, genotypes)}
    ids = out.with_name(f"{out.stem}_ids.csv")
    if (samples["colony_id"] != samples["sample_id"]).any():
        pairs = samples[["colony_id", "sample_id"]]
        contents[ids.name] = pairs.to_csv(index=False, lineterminator="\n")
    writers = {
        name: partial(Path.write_text, data=text, encoding="utf-8")
        for name, text in contents.items()
    }
    save_outputs(out.parent, writers)
    say(f"Wrote the {len(samples):,} screened fish of {season[0]} {season[1]} to {out}")
    if ids.name in contents:
        say(f"COLONY cannot read your sample ids. Import its results with --ids {ids}")


def _season(
    connection: "DuckDBPyConnection", population: str | None, year: int | None
) -> tuple[str, int]:
    seasons = connection.execute(_SEASONS).fetchall()
    if not seasons:
        raise UsageError("The warehouse has no season with genotyped juveniles.")
    chosen = [
        (name, spawning_year)
        for name, spawning_year in seasons
        if (population or name).casefold() == name.casefold() and year in (None, spawning_year)
    ]
    if len(chosen) != 1:
        listed = ", ".join(f"{name} {spawning_year}" for name, spawning_year in seasons)
        raise UsageError(f"Choose one season with --population and --year: {listed}.")
    return chosen[0]
