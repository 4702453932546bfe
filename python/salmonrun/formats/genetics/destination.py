"""Which input tables a genetics file's fish go to: a season, a baseline or a fishery."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from salmonrun.core.errors import DataError, UsageError
from salmonrun.core.findings import Finding
from salmonrun.formats.genetics.contents import GenotypeFile, file_error, some_of
from salmonrun.formats.genetics.lab_codes import folder_settings
from salmonrun.inputs.codes import convert_allowed
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.discovery import read_sources
from salmonrun.inputs.writing import Added, add_to_folder

# The fields whose values can stand as GROUP in an option GROUP=VALUE, the narrowest first.
_GROUP_FIELDS = ("collection", "group", "repunit", "file_stem")


@dataclass(frozen=True)
class Destination:
    """The command's options. Each role, collection and stock is VALUE or GROUP=VALUE."""

    population: str | None = None
    year: int | None = None
    roles: Sequence[str] = ()
    fishery: str | None = None
    baseline: bool = False
    collections: Sequence[str] = ()
    stocks: Sequence[str] = ()

    def __post_init__(self) -> None:
        if bool(self.population) + bool(self.fishery) + self.is_baseline > 1:
            raise UsageError("Give only one of --population, --fishery and --baseline.")
        if self.roles and not self.population:
            raise UsageError("--role needs --population and --year.")
        allowed = declared_tables()["genetic_samples"].column("role").allowed
        if any(role.rpartition("=")[2] not in allowed for role in self.roles):
            raise UsageError(f"--role must be one of {', '.join(allowed)}.")

    @property
    def is_baseline(self) -> bool:
        return self.baseline or bool(self.collections or self.stocks)


def add_fish(
    folder: Path,
    files: Mapping[Path, GenotypeFile],
    destination: Destination,
    other_tables: Mapping[str, pd.DataFrame] | None = None,
) -> list[str]:
    """Write the fish and their genotypes, or nothing at all. Returns what to tell the user."""
    fish = pd.concat(
        [file.samples.assign(file=path, file_stem=path.stem) for path, file in files.items()],
        ignore_index=True,
    )
    samples = _sample_tables(fish, destination)
    calls = [file.genotypes for file in files.values()]
    if sex_calls := [file.sex_calls for file in files.values() if file.sex_calls is not None]:
        calls += _sex_calls_to_keep(folder, pd.concat(sex_calls), samples)
    genotypes = pd.concat(calls)
    if sex_calls or fish["sample_id"].duplicated().any():
        genotypes = genotypes.drop_duplicates()
    tables = {**samples, "genotypes": genotypes, **(other_tables or {})}
    notes = [f"{path}: {note}" for path, file in files.items() for note in file.notes]
    if not samples:
        notes.append(
            "Only genotypes were imported. Their fish must be listed in genetic_samples, "
            "baseline_samples or fishery_samples; --help shows the options that do it."
        )
    if destination.is_baseline and not destination.stocks and "repunit" not in fish:
        notes.append("Each collection is its own stock. Group them in baseline_samples.")
    return notes + [str(added) for added in add_rows(folder, tables, next(iter(files)).stem)]


def _sex_calls_to_keep(
    folder: Path, calls: pd.DataFrame, samples: dict[str, pd.DataFrame]
) -> list[pd.DataFrame]:
    """Where genetic_samples will not have a marker's sex, a build needs the call to fill or check.

    A fish that the folder lists already keeps its row, so its new row must not contradict that.
    """
    if samples and "genetic_samples" not in samples:
        return []
    sexes: dict[str, str | None] = {}
    if folder.is_dir():
        for source in read_sources(folder, folder_settings(folder), only=["genetic_samples"])[0]:
            sexes |= {row["sample_id"]: row["sex"] for row in source.to_arrow().to_pylist()}
    if samples:
        fish = samples["genetic_samples"]
        column = declared_tables()["genetic_samples"].column("sex")
        words = convert_allowed(fish["sex"].fillna("u").tolist(), column).values
        sexes = dict(zip(fish["sample_id"], words, strict=True)) | sexes
        is_marked = fish["sample_id"].isin(calls["sample_id"])
        samples["genetic_samples"] = fish.assign(
            sex=fish["sex"].mask(is_marked, fish["sample_id"].map(sexes))
        )
    return [calls[calls["sample_id"].map(sexes) != calls["sex"]].drop(columns="sex")]


def add_rows(folder: Path, tables: Mapping[str, pd.DataFrame], label: str) -> list[Added]:
    """As `add_to_folder`, for rows that may also have the `file` and `line` they came from."""
    declared = {
        name: rows[
            [column.name for column in declared_tables()[name].columns if column.name in rows]
        ]
        for name, rows in tables.items()
    }
    try:
        return add_to_folder(folder, declared, label)
    except DataError as error:
        findings = [_at_source(finding, tables) for finding in error.findings]
        raise DataError(str(error), findings) from None


def _at_source(finding: Finding, tables: Mapping[str, pd.DataFrame]) -> Finding:
    """The writer counts the lines of the new table, but the user knows those of their file."""
    rows = tables.get(finding.table_name or "")
    is_about_new_rows = finding.file == f"the new rows of {finding.table_name}"
    if rows is None or "file" not in rows or not is_about_new_rows or (finding.line or 0) < 2:
        return finding
    row = rows.iloc[(finding.line or 0) - 2]
    return replace(finding, file=str(row["file"]), line=int(row["line"]))


def _sample_tables(fish: pd.DataFrame, destination: Destination) -> dict[str, pd.DataFrame]:
    if destination.population:
        fish = _with_year(fish, destination).assign(population=destination.population)
        return {"genetic_samples": _assign(fish, "role", destination.roles)}
    if destination.fishery:
        return {
            "fishery_samples": _with_year(fish, destination).assign(fishery=destination.fishery)
        }
    if destination.is_baseline:
        return {"baseline_samples": _baseline(fish, destination)}
    if "sample_type" in fish:
        return _by_sample_type(fish, destination)
    if destination.year is not None:
        raise UsageError("--year needs --population or --fishery.")
    return {}


def _with_year(fish: pd.DataFrame, destination: Destination) -> pd.DataFrame:
    if destination.year is not None:
        return fish.assign(year=destination.year)
    # A juvenile's year in a lab's table is usually that of its capture, not its brood year.
    if destination.population or "year" not in fish:
        raise UsageError(
            "Give --year: the year of the catch, or of spawning for adults and their juveniles."
        )
    return fish


def _baseline(fish: pd.DataFrame, destination: Destination) -> pd.DataFrame:
    if "collection" not in fish:
        fish = fish.assign(collection=_default_collections(fish))
    fish = _assign(fish, "collection", destination.collections)
    if "repunit" in fish:
        fish = fish.assign(stock=fish["repunit"])
    elif not destination.stocks:
        fish = fish.assign(stock=fish["collection"])
    return _assign(fish, "stock", destination.stocks)


def _default_collections(fish: pd.DataFrame) -> pd.Series:
    """A Pop is named by the id that all its fish share, or else by its file and number."""
    if "group" not in fish:
        return fish["file_stem"]
    numbered = fish["file_stem"] + "_" + fish["group"].astype(str)
    labels = fish["label"].groupby(numbered)
    has_one_id = (labels.transform("nunique") == 1) & (labels.transform("size") > 1)
    is_own_id = numbered.groupby(fish["label"]).transform("nunique") == 1
    is_name = fish["label"].str.contains(r"[^\W\d]")
    return fish["label"].where(has_one_id & is_own_id & is_name, numbered)


def _by_sample_type(fish: pd.DataFrame, destination: Destination) -> dict[str, pd.DataFrame]:
    """As in rubias, reference fish are the baseline, and a mixture is named by its collection."""
    kinds = fish["sample_type"].str.lower()
    _require(
        fish, kinds.isin(["reference", "mixture"]), "sample_type must be reference or mixture."
    )
    fish = fish.reindex(columns=fish.columns.union(["collection", "repunit"]))
    _require(fish, fish["collection"].notna(), "the fish has no collection.")
    reference, mixture = fish[kinds == "reference"], fish[kinds == "mixture"]
    _require(reference, reference["repunit"].notna(), "a reference fish needs a repunit.")
    tables = {}
    if len(reference):
        tables["baseline_samples"] = reference.assign(stock=reference["repunit"])
    if len(mixture):
        mixture = _with_year(mixture, destination)
        tables["fishery_samples"] = mixture.assign(fishery=mixture["collection"])
    return tables


def _require(fish: pd.DataFrame, is_good: pd.Series, cause: str) -> None:
    if not is_good.all():
        first = fish[~is_good].iloc[0]
        raise file_error(first["file"], int(first["line"]), cause)


def _assign(fish: pd.DataFrame, column: str, options: Sequence[str]) -> pd.DataFrame:
    """Fill a column from its options: a group's value, else the plain one, else the file's own."""
    plain = [option for option in options if "=" not in option]
    by_group = dict(option.split("=", 1) for option in options if "=" in option)
    groups = [fish[field].astype("str") for field in _GROUP_FIELDS if field in fish]
    names = list(pd.concat(groups).dropna().unique())
    how = f"--{column} VALUE, or --{column} GROUP=VALUE for each of {some_of(names, 12)}"
    if len(plain) > 1 or set(by_group) - set(names):
        raise UsageError(f"Cannot use --{column} {f' --{column} '.join(options)}. Give {how}.")
    values = pd.Series(None, fish.index, dtype="str")
    for group in groups:
        values = values.fillna(group.map(by_group).astype("str"))
    if plain:
        values = values.fillna(plain[0])
    if column in fish:
        values = values.fillna(fish[column])
    if values.isna().any():
        first = fish[values.isna()].iloc[0]
        raise UsageError(f"{first['file']}, line {first['line']}: no {column}. Give {how}.")
    return fish.assign(**{column: values})
