"""Every name that the code can raise, joined to its entry."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, get_args

import yaml

from salmonrun.core.cautions import Effect
from salmonrun.core.findings import Severity
from salmonrun.genetics.assumptions.tables import KEY, check_rows
from salmonrun.report.checks.in_python import raised_in_python
from salmonrun.report.checks.in_sql import raised_in_sql
from salmonrun.report.checks.raised import Raised
from salmonrun.runtime.project import PROJECT_DIR
from salmonrun.verdicts.bearings import BEARINGS

ENTRIES = Path(__file__).with_name("entries.yml")

Subjects = Mapping[str, Mapping[str, Mapping[str, str]]]


class Entry(NamedTuple):
    name: str
    kinds: list[str]
    means: str
    do: str


def catalogue() -> dict[str, list[Entry]]:
    """By subject. It needs a checkout, since it reads the source."""
    raised = [
        *raised_in_sql(PROJECT_DIR),
        *raised_in_python(PROJECT_DIR, [PROJECT_DIR / "python", PROJECT_DIR / "models"]),
        Raised("uncoded", True, None, "warehouse/earlier.py"),
    ]
    return joined(yaml.safe_load(ENTRIES.read_text("utf-8")), raised, _assumption_tests())


def joined(
    subjects: Subjects, raised: Sequence[Raised], tests: Iterable[str] = ()
) -> dict[str, list[Entry]]:
    """Raises ValueError unless each name has one entry, and each entry is raised."""
    places = {it.name: it.place for it in raised} | dict.fromkeys(tests, "assumption_checks")
    listed = [name for entries in subjects.values() for name in entries]
    faults = [
        *(f"add {name}, from {place}" for name, place in places.items() if name not in listed),
        *(f"remove {name}, which nothing raises" for name in listed if name not in places),
        *(f"keep one {name}" for name in sorted(set(listed)) if listed.count(name) > 1),
    ]
    if faults:
        raise ValueError("\n  ".join([f"In {ENTRIES}:", *faults]))
    return {
        subject: [
            Entry(name, list(_kinds(name, raised)), **words)
            for name, words in sorted(entries.items())
        ]
        for subject, entries in subjects.items()
    }


def _assumption_tests() -> list[str]:
    """A season with no data still has a row for each."""
    season = dict.fromkeys(KEY, "")
    return [row["check_name"] for row in check_rows([season], [], [], [], [], seed=0)]


def _kinds(name: str, raised: Sequence[Raised]) -> Iterator[str]:
    own = [it for it in raised if it.name == name]
    if not own:
        yield "test"
    if severities := {it.level for it in own if not it.is_caution}:
        yield " or ".join(level for level in get_args(Severity) if level in severities) or "finding"
    effects = {it.level for it in own if it.is_caution}
    if effects := effects | {bearing.effect for bearing in BEARINGS.get(name, ())}:
        known = [effect.replace("_", " ") for effect in get_args(Effect) if effect in effects]
        yield "caution" + (f" ({', '.join(known)})" if known else "")
