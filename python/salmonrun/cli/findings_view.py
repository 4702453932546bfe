"""Findings as plain lines of text, with many of one kind summarised."""

import shutil
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TextIO

import typer

from salmonrun.core.findings import CHECKS_REFERENCE, Finding
from salmonrun.runtime.terminal import printable, say

_COLOURS = {"error": "red", "warning": "yellow", "note": "cyan"}
_SHOWN_OF_A_KIND = 5
_LISTED = 20
_PIPED_WIDTH = 240
_LONGEST_VALUE = 200


def print_findings(findings: Iterable[Finding], file: TextIO | None = None) -> None:
    """Print to standard output, or to `file`: errors first, a line each, never wrapped."""
    stream = file or sys.stdout
    kinds: dict[tuple[object, ...], list[Finding]] = {}
    ranks = list(_COLOURS)
    for finding in sorted(findings, key=lambda f: (ranks.index(f.severity), *_position(f))):
        kind = (finding.severity, finding.check_name, finding.file, finding.column_name)
        kinds.setdefault((*kind, finding.table_name), []).append(finding)
    for group in kinds.values():
        label = typer.style(group[0].severity, fg=_COLOURS[group[0].severity], bold=True)
        for line in _lines(group):
            typer.echo(f"{label}: {_encodable(printable(line), stream)}", file=stream)
    if kinds:
        say(CHECKS_REFERENCE)


def print_briefly(findings: Iterable[Finding], most_lines: int) -> None:
    """Print to standard error a line for each check, cut to one line's width.

    Those that put an estimate in doubt come first.
    """
    from salmonrun.verdicts.bearings import casts_doubt

    kinds: dict[str, list[Finding]] = {}
    for finding in sorted(findings, key=_position):
        kinds.setdefault(finding.check_name, []).append(finding)
    groups = sorted(kinds.values(), key=lambda group: not casts_doubt(group[0].check_name))
    width = shutil.get_terminal_size().columns if sys.stderr.isatty() else _PIPED_WIDTH
    for first, *others in groups[:most_lines]:
        label = first.severity + (f" (1 of {len(others) + 1:,})" if others else "")
        line, name = printable(f"{label}: {_describe(first)}"), f" [{first.check_name}]"
        room = width - len(name)
        line = line if len(line) < room else f"{line[: room - 4]}..."
        typer.echo(_encodable(line + name, sys.stderr), file=sys.stderr)
    if groups:
        say(CHECKS_REFERENCE)


def _position(finding: Finding) -> tuple[str, int, str, int]:
    place = finding.file or finding.table_name or ""
    return place, finding.line or 0, finding.population or "", finding.year or 0


def _lines(group: list[Finding]) -> Iterator[str]:
    # A finding with no line is about a file, a column or a season, and each has its own remedy.
    in_rows = [finding for finding in group if finding.line]
    others = [finding for finding in group if not finding.line]
    has_own_remedy = group[0].check_name.endswith(("_setting", "_column"))
    shown = len(in_rows) if has_own_remedy else _SHOWN_OF_A_KIND
    shown += len(in_rows) == shown + 1
    yield from map(_named, in_rows[:shown])
    if rest := in_rows[shown:]:
        yield _summarise(rest)
    shown = len(others) if group[0].severity == "error" or len(others) <= _LISTED else _LISTED
    yield from map(_named, others[:shown])
    if rest := others[shown:]:
        seasons = _some(dict.fromkeys(filter(None, map(_season, rest))))
        yield f"{len(rest):,} more of that kind ({rest[0].check_name}){seasons and ': '}{seasons}"


def _named(finding: Finding) -> str:
    return f"{_describe(finding)} [{finding.check_name}]"


def _describe(finding: Finding) -> str:
    place = [
        finding.file or finding.table_name,
        f"line {finding.line}" if finding.line else _season(finding),
        finding.column_name and f"column {finding.column_name}",
        finding.value and f"value {_quoted(finding.value)}",
    ]
    return ": ".join(filter(None, [", ".join(filter(None, place)), finding.message]))


def _summarise(findings: list[Finding]) -> str:
    first = findings[0]
    place = [first.file, first.column_name and f"column {first.column_name}"]
    text = f"{', '.join(filter(None, place))}: {len(findings):,} more of that kind"
    text += f", on lines {_some(_ranges(sorted({f.line for f in findings if f.line})))}"
    values = Counter(finding.value for finding in findings if finding.value)
    if values:
        text += f", with {_some(_quoted(value) for value, _ in values.most_common())}"
    return f"{text}."


def _season(finding: Finding) -> str:
    return " ".join(str(part) for part in (finding.population, finding.year) if part)


def _ranges(lines: list[int]) -> list[str]:
    runs: list[list[int]] = []
    for line in lines:
        if runs and line == runs[-1][1] + 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]


def _some(items: Iterable[str]) -> str:
    listed = list(items)
    return ", ".join(listed[:_LISTED]) + (" and others" if len(listed) > _LISTED else "")


def _quoted(value: str) -> str:
    return f'"{value}"' if len(value) <= _LONGEST_VALUE else f'"{value[:_LONGEST_VALUE]}..."'


def _encodable(text: str, stream: TextIO) -> str:
    """A pipe on Windows has a code page, which may lack some letters."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)
