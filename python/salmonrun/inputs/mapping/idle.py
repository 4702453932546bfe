"""Settings that matched nothing, or that another setting or a file's own column overrode."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from salmonrun.core.findings import Finding, Severity
from salmonrun.core.spelling import closest, did_you_mean, listing, plain
from salmonrun.inputs import files
from salmonrun.inputs.cells import setting_text
from salmonrun.inputs.codes import code_key
from salmonrun.inputs.header import Header
from salmonrun.inputs.mapping.faults import Fault, Place
from salmonrun.inputs.mapping.filters import fitting
from salmonrun.inputs.records import Source
from salmonrun.inputs.settings_file import SettingsFile
from salmonrun.settings.input import Reading

_UNMATCHED, _SHADOWED = "unmatched_setting", "shadowed_setting"
_MOST_COMPARED = 2_000


class _Idle(NamedTuple):
    severity: Severity
    check_name: str
    place: Place
    message: str


def idle_settings(
    folder: Path,
    loaded: SettingsFile,
    sources: Sequence[Source],
    sheets: Sequence[str],
    troubled: Collection[str | None],
) -> list[Finding]:
    """The mappings of `troubled` tables are not judged, as their files were not all read."""
    settings = loaded.settings.input
    readings = [r for r in settings.readings() if r.table not in loaded.unsure_tables]
    if not readings and not settings.ignore:
        return []
    paths = (path for depth in ("*", "*/*", "*/*/*") for path in folder.glob(depth))
    names = [*sheets, *(name for path in paths for name in files.names_of(path, folder))]
    found = list(_unmatched_ignores(settings.ignore, names))
    for reading in readings:
        own = [source for source in sources if source.reading.mapping is reading.mapping]
        patterns = reading.mapping.files
        # A mapping whose export has yet to come may meanwhile read the table's own file.
        is_waiting = bool(own and patterns) and not files.matches(names, patterns)
        idle = list(_unmatched_files(reading, names, settings.ignore, is_waiting))
        if reading.table not in troubled and not is_waiting:
            idle += _unused(own) if own else [] if idle else [_reads_nothing(reading)]
        found += [
            it._replace(
                place=reading.place + it.place,
                message=f"[input.tables.{reading.table}]: {it.message}",
            )
            for it in idle
        ]
    return [
        finding
        for it in found
        for finding in loaded.about(it.severity, [Fault(it.check_name, it.place, it.message)])
    ]


def _unmatched_ignores(patterns: Sequence[str], names: Sequence[str]) -> Iterator[_Idle]:
    for pattern in patterns:
        if not files.matches(names, [pattern]):
            hint = did_you_mean(pattern, names[:_MOST_COMPARED])
            # A wide pattern such as "* old.*" may be there for files to come.
            severity: Severity = "note" if "*" in pattern and not hint else "warning"
            message = f'ignore names "{pattern}", which is no file, sheet or subfolder here.{hint}'
            yield _Idle(severity, _UNMATCHED, ("input", "ignore"), message)


def _unmatched_files(
    reading: Reading, names: Sequence[str], ignore: Sequence[str], is_waiting: bool
) -> Iterator[_Idle]:
    for pattern in reading.mapping.files:
        matched = [name for name in names if files.matches([name], [pattern])]
        if not matched:
            hint = did_you_mean(pattern, names[:_MOST_COMPARED])
            message = f'files names "{pattern}", which is no file, sheet or subfolder here.{hint}'
            yield _Idle(
                "note" if is_waiting and not hint else "warning", _UNMATCHED, ("files",), message
            )
        elif all(files.matches([name, files.stem(Path(name))], ignore) for name in matched):
            yield _Idle(
                "warning", _SHADOWED, ("files",), f'files names "{pattern}", but so does ignore.'
            )


def _reads_nothing(reading: Reading) -> _Idle:
    message = f"The mapping of {reading.table} read no file. Name its files or sheets in files."
    return _Idle("warning", _UNMATCHED, (), message)


def _unused(sources: Sequence[Source]) -> Iterator[_Idle]:
    yield from _unused_filters(sources)
    headers = [source.header for source in sources if source.header and source.cells]
    if not headers:
        return
    mapping = headers[0].mapping
    yield from _unused_columns(headers)
    yield from _unused_constants(sources, headers)
    yield from _unused_codes(sources)
    for name, unit in mapping.units.items():
        is_own_layout = all(name in h.places and not h.unused for h in headers)
        is_used = any(name in h.given() and h.units.get(name) == unit for h in headers)
        if not is_used and not (is_own_layout and name in mapping.columns):
            message = f'units.{name} = "{unit}" converted nothing. No file has that header.'
            yield _Idle("warning", _UNMATCHED, ("units", name), message)
    cells = [cell for header in headers for cell in header.cells]
    if idle := [f'"{p}"' for p in mapping.ignore_columns if not files.matches(cells, [p])]:
        message = f"ignore_columns names {listing(idle)}, which no file has."
        yield _Idle("note", _UNMATCHED, ("ignore_columns",), message)
    if mapping.footer_starts and not any(header.has_footer for header in headers):
        message = f'No row starts with "{mapping.footer_starts}", as footer_starts has it.'
        yield _Idle("warning", _UNMATCHED, ("footer_starts",), message)
    if mapping.across and not any(header.across for header in headers):
        yield _Idle("warning", _UNMATCHED, ("across",), "No file has headers that across can read.")


def _unused_filters(sources: Sequence[Source]) -> Iterator[_Idle]:
    mapping = sources[0].reading.mapping
    for setting in ("keep", "drop"):
        for header, values in getattr(mapping, setting).items():
            texts = sorted({t for source in sources for t in source.filter_values.get(header, ())})
            for value in values if texts else ():
                if any(fitting(texts, [value])):
                    continue
                hint = did_you_mean(str(value), texts[:_MOST_COMPARED])
                held = listing(f'"{text}"' for text in texts[:_MOST_COMPARED])
                message = f'{setting} names "{value}" under "{header}", which no row has.'
                message += hint or f" The rows have {held}."
                is_harmless = setting == "drop" and not hint and len(texts) == 1
                yield _Idle(
                    "note" if is_harmless else "warning", _UNMATCHED, (setting, header), message
                )
    if mapping.keep_if and not any(len(source.lines) for source in sources):
        yield _Idle("warning", _UNMATCHED, ("keep_if",), "The filters leave no row.")


def _unused_columns(headers: Sequence[Header]) -> Iterator[_Idle]:
    mapping, year = headers[0].mapping, headers[0].table.year_column
    made = [("sql", name) for name in mapping.sql] + [("combine", name) for name in mapping.combine]
    for setting, name in made + [("year_from", year or "")] * bool(mapping.year_from):
        if not any(h.derived.get(name, ("",))[0] == setting for h in headers):
            yield _overridden(setting, name, headers)
    for name in mapping.columns:
        wanted = set(map(plain, mapping.headers_of(name)))
        read = {plain(h.cells[i]) for h in headers for i in h.places.get(name, ())}
        # A column that is simply absent has its own finding, and a table's own layout needs none.
        is_given = all(name in {*h.given(), *mapping.constants} for h in headers)
        is_own_layout = all(name in h.places and not h.unused for h in headers)
        if not wanted & read and is_given and not is_own_layout:
            yield _overridden("columns", name, headers)


def _overridden(setting: str, name: str, headers: Sequence[Header]) -> _Idle:
    first = headers[0]
    if name in first.derived:
        instead = f"{first.derived[name][0]} gives {name} instead"
    elif name in first.places:
        instead = f'the column "{first.cells[first.places[name][0]]}" is read instead'
    else:
        instead = f"constants gives {name} instead"
    place = (setting,) if setting == "year_from" else (setting, name)
    return _Idle("warning", _SHADOWED, place, f"{'.'.join(place)} holds for no file: {instead}.")


def _unused_constants(sources: Sequence[Source], headers: Sequence[Header]) -> Iterator[_Idle]:
    for name, value in headers[0].mapping.constants.items():
        if all(name in header.given() for header in headers):
            texts = {
                t for source in sources if name in source.cells for t in source.cells[name].texts
            }
            others = sorted(t for t in texts if code_key(t) != code_key(setting_text(value)))
            message = f"constants.{name} holds for no file, since each gives its own {name}"
            message += f": {listing(map(repr, others), most=5)}." if others else "."
            yield _Idle("warning" if others else "note", _SHADOWED, ("constants", name), message)


def _unused_codes(sources: Sequence[Source]) -> Iterator[_Idle]:
    for name, codes in sources[0].reading.mapping.codes.items():
        columns = [source.cells[name] for source in sources if name in source.cells]
        texts = {t for cells in columns for t in cells.texts if cells.is_in_file or t}
        keys = set(map(code_key, texts))
        idle = [code for code in codes if code_key(code) not in keys]
        if not texts:
            message = f"codes.{name} matched nothing, since no file gives {name}."
            yield _Idle("warning", _UNMATCHED, ("codes", name), message)
        elif idle:
            # A list of codes may well be longer than one season needs.
            uncoded = sorted(t for t in texts if code_key(t) not in set(map(code_key, codes)))
            near = [t for code in idle if (t := closest(code, uncoded[:_MOST_COMPARED]))]
            quoted = listing(f'"{code}"' for code in idle)
            message = f"codes.{name} names {quoted}, which no row has."
            message += f' Did you mean "{near[0]}"?' if near else ""
            yield _Idle("warning" if near else "note", _UNMATCHED, ("codes", name), message)
