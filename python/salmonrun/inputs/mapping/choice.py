"""Which mappings read a file, a subfolder or a sheet."""

from collections.abc import Sequence

from salmonrun.core.findings import Finding
from salmonrun.inputs import files
from salmonrun.settings.input import InputSettings, Reading


def chosen_readings(
    names: Sequence[str], stem: str, file: str, settings: InputSettings
) -> tuple[list[Reading], list[Finding]]:
    """Those whose `files` name it, or else those of the table that `stem` is named after."""
    mapped, named = files.readings_mapped(names, settings), files.table_named(stem)
    if not mapped:
        return settings.readings_by_name(named) if named else [], []
    first, chosen, findings = mapped[0], [], []
    for reading in mapped:
        # A wide pattern after a narrow one, such as "survey*" after "survey tags*", means the rest.
        if _is_meant_to_share(reading) or _patterns(reading, names) & _patterns(first, names):
            chosen.append(reading)
        else:
            message = (
                f"The file is read as {first.table} alone, though files under "
                f"[input.tables.{reading.table}] names it too. To read it as both, write the same "
                "name in both. If not, narrow that pattern."
            )
            findings.append(Finding("warning", "shadowed_setting", message, reading.table, file))
    if named and named not in (reading.table for reading in mapped):
        own = [
            r
            for r in settings.readings_by_name(named)
            if _is_meant_to_share(r) and not r.mapping.files
        ]
        chosen += own
        if not own:
            message = (
                f"The file is named after {named}, but is read only as {first.table}, whose "
                "mapping names it."
            )
            findings.append(Finding("note", "shadowed_setting", message, named, file))
    return chosen, findings


def _is_meant_to_share(reading: Reading) -> bool:
    return reading.number is not None or reading.mapping.has_filter or reading.mapping.distinct


def _patterns(reading: Reading, names: Sequence[str]) -> set[str]:
    return {p.casefold() for p in reading.mapping.files if files.matches(names, [p])}
