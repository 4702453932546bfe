"""One guessed mapping as lines of TOML."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from salmonrun.core.spelling import closest, listing, plain
from salmonrun.inputs.codes import as_boolean, convert_allowed, is_missing, is_unknown
from salmonrun.inputs.declaration import Column
from salmonrun.inputs.drafting.guess import Guess
from salmonrun.inputs.drafting.profile import Profile
from salmonrun.inputs.mapping.years import years_in_name
from salmonrun.inputs.row_kinds import CHINOOK, kind_of
from salmonrun.inputs.settings_file import GUESS_MARK
from salmonrun.inputs.units import factors
from salmonrun.settings.template import as_toml, toml_key

_STAGES = {
    "adult|carcass|spawn": "spawner",
    "parr|fry|smolt|juv": "juvenile",
    "brood": "broodstock",
}
_MOST_LISTED = 60


def section_lines(
    guess: Guess,
    rivals: Sequence[str],
    files: Sequence[str],
    profiles: Sequence[Profile],
    river: str,
) -> list[str]:
    """`river` stands in for a population that the file does not give."""
    doubt = f"or is it {listing(rivals, 'or')}?" if rivals else "the table"
    lines = [
        f"[[input.tables.{guess.table.name}]]  {GUESS_MARK}: {doubt}",
        f"files = {as_toml(list(files))}",
    ]
    free = [p for p in profiles if not any(p is used for used in guess.columns.values())]
    for column in guess.table.columns:
        if profile := guess.columns.get(column.name):
            lines += _column_lines(column, profile, free)
    if guess.needs:
        lines.append(_line(f"keep.{toml_key(guess.needs.header)}", ["*"], "rows that have one"))
    if across := guess.across:
        shape = {"column": across.column.name, "values": across.values.name}
        lines.append(_line("across", shape, f"{len(across.labels)} headers are weeks or dates"))
        free = [p for p in free if not any(p is profiles[index] for index in across.labels)]
    for column in guess.missing:
        lines.append(_missing_line(column, guess, files, free, river))
    lines += _filter_lines(guess, free)
    free = [p for p in free if not any(x.startswith(f"keep.{toml_key(p.header)} ") for x in lines)]
    if free and not guess.is_wide:
        lines.append(f"# Not read: {', '.join(as_toml(profile.header) for profile in free)}")
    return lines


def _line(setting: str, value: Any, doubt: str) -> str:
    return f"{setting} = {as_toml(value)}  {GUESS_MARK}: {doubt}"


def _found(profile: Profile, most: int = _MOST_LISTED) -> str:
    shown = (f"{as_toml(text[:60])} ({count:,})" for text, count in profile.counts.items())
    return listing(shown, most=most)


def _column_lines(column: Column, profile: Profile, free: list[Profile]) -> Iterator[str]:
    name, sample = column.name, listing((as_toml(t[:30]) for t in profile.values[:3]), "or")
    clock = _clock_beside(profile, free) if column.data_type == "timestamp" else None
    if clock:
        free[:] = [other for other in free if other is not clock]
        yield _line(f"combine.{name}", [profile.header, clock.header], "a date and its time")
    elif plain(profile.header) != plain(name):
        yield _line(f"columns.{name}", profile.header, f"such as {sample}")
    if unit := _unit(column, profile):
        yield _line(f"units.{name}", unit, f"such as {sample}")
    if column.allowed or column.data_type == "boolean":
        yield f"# {name} has {_found(profile)}"
        yield from _code_lines(column, profile)
    elif name == "trial_id" and len(none := [t for t in profile.values if t in ("0", "255")]):
        # As California's CAMP databases write "not a recapture".
        yield _line(f"codes.{name}", dict.fromkeys(none, ""), "these stand for no trial")


def _clock_beside(dates: Profile, free: Sequence[Profile]) -> Profile | None:
    clocks = [profile for profile in free if profile.has_clock_times]
    shared = set(dates.name.split()) - {"date", "day"}
    alike = [clock for clock in clocks if shared & set(clock.name.split())]
    has_times = any(re.search(r"[1-9]\d?:\d\d", text) for text in dates.values[:100])
    return None if has_times else next(iter(alike or clocks), None)


def _unit(column: Column, profile: Profile) -> str | None:
    named = [word for word in profile.name.split()[1:] if word in factors(column.unit)]
    if named:
        return named[-1] if named[-1] != column.unit else None
    sizes = [float(t) for t in profile.values[:200] if re.fullmatch(r"\d+(\.\d+)?", t, re.ASCII)]
    is_too_small = bool(sizes) and max(sizes) < (column.min or 0)
    return "cm" if column.unit == "mm" and is_too_small else None


def _code_lines(column: Column, profile: Profile) -> Iterator[str]:
    """A code with no likely meaning is left for the user, and stops a build until then."""
    is_boolean = column.data_type == "boolean"
    choices = "true or false" if is_boolean else listing(map(as_toml, column.allowed), "or")
    for text in profile.values[:_MOST_LISTED]:
        known = as_boolean(text) if is_boolean else convert_allowed([text], column).values[0]
        if is_unknown(text) or known in (*column.allowed, True, False):
            continue
        setting = f"codes.{column.name}.{as_toml(text)}"
        if (meaning := _meaning(column, text)) is None:
            yield "# " + _line(setting, "", f'write {choices}, or leave "" for unknown')
        else:
            yield _line(setting, meaning, f'one of {choices}, or "" for unknown')


def _meaning(column: Column, text: str) -> str | bool | None:
    if re.fullmatch(r"not (?:recorded|applicable|checked)|n/r|-+", text, re.IGNORECASE):
        return ""
    if column.name == "is_ad_clipped":
        return {"ad": True, "clipped": True, "um": False, "unclipped": False, "intact": False}.get(
            text.lower()
        )
    if column.name == "role":
        return next((role for form, role in _STAGES.items() if re.search(form, text, re.I)), None)
    # "Not spawned" is spelled much like "spawned".
    return None if re.match("(?i)no|un", text) else closest(text, column.allowed)


def _missing_line(
    column: Column, guess: Guess, files: Sequence[str], free: Sequence[Profile], river: str
) -> str:
    if column.name == "population":
        return _line("constants.population", river, "your name for the river")
    if column.name == guess.table.year_column:
        dates = [name for name in reversed(guess.table.date_columns) if name in guess.columns]
        dates += [profile.header for profile in free if profile.has_dates]
        if guess.across and not guess.across.lacks_year and guess.table.date_columns:
            dates.append(guess.across.column.name)
        is_brood = "brood year" in column.description.lower()
        if dates:
            rule = {
                "column": dates[0],
                "season_starts": "09-01" if guess.table.subject == "trap" else "04-01",
            }
            year = "brood year" if is_brood else "year"
            return _line("year_from", rule, f"earlier dates belong to the {year} before")
        if all(len(years_in_name(file)) == 1 for file in files):
            doubt = (
                "add offset = -1 if that is the year after the brood year"
                if is_brood
                else "the year"
            )
            return _line("year_from", {"file_name": True}, doubt)
        return "# " + _line(f"constants.{column.name}", 0, "required: write the year")
    return "# " + _line(f"columns.{column.name}", "", "required: write your header")


def _filter_lines(guess: Guess, free: Sequence[Profile]) -> Iterator[str]:
    """Only the choice of Chinook is made, since there is little else that it could be."""
    for profile in free:
        if not (kind := kind_of(profile.header, list(profile.counts), guess.table, guess.columns)):
            continue
        setting, doubt = f"keep.{toml_key(profile.header)}", f"a {kind}? It has {_found(profile)}"
        chinook = [text for text in profile.values if CHINOOK.search(text)]
        if kind == "species" and chinook:
            yield _line(setting, chinook, doubt)
        else:
            commonest = next(iter(profile.counts))
            yield "# " + _line(setting, ["" if is_missing(commonest) else commonest], doubt)
