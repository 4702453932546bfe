"""Which files of a folder are inputs, and which table a name stands for. Light to import."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path, PurePath

from salmonrun.core.errors import UsageError
from salmonrun.core.spelling import closest, plain
from salmonrun.inputs.declaration import declared_tables
from salmonrun.inputs.settings_file import SETTINGS_FILE, load_settings, settings_files
from salmonrun.settings.input import InputSettings, Reading

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".txt", ".gz", ".parquet", *WORKBOOK_SUFFIXES)
# These hold data that cannot be read, so one that is named after a table needs a warning.
FOREIGN_SUFFIXES = (
    *(".accdb", ".mdb", ".dbf", ".sqlite", ".json", ".xml", ".feather", ".numbers", ".gsheet"),
    *(".rds", ".rda", ".rdata", ".zip", ".7z", ".bz2", ".xz", ".zst", ".dat", ".gen", ".lnk"),
    *(".prn", ".dif", ".slk", ".xlt", ".xltx", ".db", ".sav", ".dta", ".sas7bdat"),
)
LONGEST_SHEET_NAME = 31
TEMPLATE_WORKBOOK = "inputs.xlsx"

_SEASON_FOLDER = re.compile(r"(?:BY|season|brood)?[ _-]?(?:19|20)\d\d(?:[_-]\d+)?", re.IGNORECASE)
# Commas in prose have a space after them.
_BARE_DELIMITERS = (rb"\t", rb",(?! )", rb";(?! )")


def input_files(folder: Path) -> list[Path]:
    """Every file that a build looks at, the settings file included."""
    settings, _ = load_settings(existing_folder(folder))
    return sorted([*settings_files(folder), *data_files(folder, settings.input)])


def existing_folder(folder: Path) -> Path:
    try:
        next(folder.iterdir(), None)
    except FileNotFoundError:
        raise UsageError(f"There is no folder {folder}.") from None
    except NotADirectoryError:
        raise UsageError(f"{folder} is a file. Give the folder that holds it.") from None
    except OSError as error:
        raise UsageError(f"The folder {folder} cannot be opened: {error.strerror}.") from None
    return folder


def data_files(folder: Path, settings: InputSettings) -> list[Path]:
    """The files that are tables, or that the user may have meant as tables."""
    files = []
    for path in _entries(folder, folder, settings):
        if path.is_dir():
            files += _subfolder_files(path, folder, settings)
        elif _may_be_table(path, folder, settings) or may_be_settings(path):
            files.append(path)
    return files


def table_named(name: str) -> str | None:
    """The table that a file's stem, a sheet or a subfolder is named after."""
    for table in declared_tables().values():
        spellings = (table.name, table.name[:LONGEST_SHEET_NAME], *table.aliases)
        if plain(name) in map(plain, spellings):
            return table.name
    return None


def readings_mapped(names: Iterable[str], settings: InputSettings) -> list[Reading]:
    """The mappings whose `files` setting matches any of an entry's names."""
    names = list(names)
    known = (reading for reading in settings.readings() if reading.table in declared_tables())
    return [reading for reading in known if matches(names, reading.mapping.files)]


def table_mapped(names: Iterable[str], settings: InputSettings) -> str | None:
    return next((reading.table for reading in readings_mapped(names, settings)), None)


def table_of(path: Path, folder: Path, settings: InputSettings) -> str | None:
    """The table that a file or subfolder holds, going by its own name."""
    return table_mapped(names_of(path, folder), settings) or table_named(stem(path))


def matches(names: Iterable[str], patterns: Iterable[str]) -> bool:
    """Only * is special, because brackets and question marks are common in real names."""
    parts = (
        map(re.escape, _composed(p).replace("\\", "/").strip("/").split("*")) for p in patterns
    )
    expression = "|".join("[^/]*".join(literals) for literals in parts)
    found = (re.fullmatch(expression, _composed(name), re.IGNORECASE) for name in names)
    return bool(expression) and any(found)


def _composed(name: str) -> str:
    """macOS may store é as e and an accent."""
    return unicodedata.normalize("NFC", name)


def names_of(path: Path, folder: Path) -> list[str]:
    """What a pattern in the settings may call a file."""
    return [path.relative_to(folder).as_posix(), path.name, stem(path)]


def stem(path: PurePath) -> str:
    """The name without its suffixes, of which carcasses.csv.gz and carcasses.csv.csv have two."""
    while path.suffix.lower() in TABLE_SUFFIXES + FOREIGN_SUFFIXES:
        path = path.with_suffix("")
    return path.name


def is_readable(path: Path) -> bool:
    return path.suffix.lower() not in FOREIGN_SUFFIXES


def _entries(directory: Path, folder: Path, settings: InputSettings) -> list[Path]:
    return [
        path
        for path in sorted(existing_folder(directory).iterdir(), key=lambda path: path.name)
        if not path.name.startswith((".", "~$", "__MACOSX"))
        and ".duckdb" not in path.name.lower()
        and not path.name.lower().startswith(SETTINGS_FILE)
        and not matches(names_of(path, folder), settings.ignore)
    ]


def _may_be_table(path: Path, folder: Path, settings: InputSettings) -> bool:
    suffix = path.suffix.lower()
    if suffix in TABLE_SUFFIXES and suffix != ".txt":
        return True
    if table_mapped([path.name], settings) and suffix not in (".html", ".md", ".yml"):
        return True
    if suffix in (".txt", "", *FOREIGN_SUFFIXES):
        is_named = table_of(path, folder, settings) or closest(stem(path), declared_tables())
        return bool(is_named) or (suffix == ".txt" and _starts_as_table(path))
    return False


def _starts_as_table(path: Path) -> bool:
    """Access names its exports .txt, as people do their notes. A table's lines are split alike."""
    try:
        with path.open("rb") as stream:
            lines = stream.read(20_000).replace(b"\0", b"").splitlines()[:2]
    except OSError:
        return False
    counts = ([len(re.findall(mark, line)) for line in lines] for mark in _BARE_DELIMITERS)
    return len(lines) == 2 and any(2 <= first <= second for first, second in counts)


def may_be_settings(path: Path) -> bool:
    names = (SETTINGS_FILE, "salmonrun.txt", "settings.toml", "config.toml")
    return path.suffix.lower() in (".toml", ".tml", ".txt") and bool(closest(path.name, names))


def _subfolder_files(directory: Path, folder: Path, settings: InputSettings) -> list[Path]:
    is_table = table_of(directory, folder, settings) or closest(directory.name, declared_tables())
    try:
        entries = _entries(directory, folder, settings)
    except UsageError:
        if is_table:
            raise
        return []
    if not is_table:
        is_season = _SEASON_FOLDER.fullmatch(directory.name)
        return [
            path
            for path in filter(_is_data, entries)
            if is_season or path.name == TEMPLATE_WORKBOOK or table_of(path, folder, settings)
        ]
    deeper = (_entries(path, folder, settings) for path in entries if path.is_dir())
    return [path for paths in (entries, *deeper) for path in paths if _is_data(path)]


def _is_data(path: Path) -> bool:
    is_table = path.suffix.lower() in TABLE_SUFFIXES + FOREIGN_SUFFIXES
    return is_table and not path.is_dir() and plain(stem(path)) != "readme"
