"""What is wrong with a mapping, whatever the files hold. Light to import."""

from collections.abc import Iterator
from typing import NamedTuple

from salmonrun.core.spelling import did_you_mean, listing, plain
from salmonrun.inputs.declaration import Table, declared_tables
from salmonrun.inputs.mapping.sql_syntax import BadExpression, headers_in
from salmonrun.inputs.units import factors
from salmonrun.settings.input import InputSettings
from salmonrun.settings.mapping import TableMapping

Place = tuple[str, ...]


class Fault(NamedTuple):
    check_name: str
    place: Place  # of the setting
    message: str


def mapping_faults(settings: InputSettings) -> Iterator[Fault]:
    tables = declared_tables()
    for reading in settings.readings():
        name = reading.table
        if name not in tables:
            message = f"There is no input table {name}.{did_you_mean(name, tables)}"
            yield Fault("unknown_setting", reading.place, message)
            continue
        for faults_of in (_column_faults, _unit_faults, _shape_faults, _sql_faults):
            for fault in faults_of(tables[name], reading.mapping):
                yield fault._replace(place=reading.place + fault.place)


def _column_faults(table: Table, mapping: TableMapping) -> Iterator[Fault]:
    for setting in ("columns", "units", "codes", "constants", "combine", "sql"):
        for name, value in getattr(mapping, setting).items():
            if name in table.names:
                continue
            advice = _advice(name, table)
            if setting == "columns" and value in table.names:
                advice = f' The column goes first, then your header: {value} = "{name}".'
            yield Fault(
                "unknown_setting", (setting, name), f"{table.name} has no column {name}.{advice}"
            )
    for name in mapping.columns:
        if not all(map(plain, mapping.headers_of(name))):
            message = f"The header for {name} needs a letter or a digit."
            yield Fault("invalid_setting", ("columns", name), message)


def _advice(name: str, table: Table) -> str:
    return did_you_mean(name, table.names) or f" Expected {listing(table.names, 'or', most=30)}."


def _unit_faults(table: Table, mapping: TableMapping) -> Iterator[Fault]:
    for column in table.columns:
        unit, known = mapping.units.get(column.name), factors(column.unit)
        if unit is not None and unit not in known:
            expected = f"Expected {listing(known, 'or')}." if known else "It has no unit."
            message = f'{column.name} cannot be converted from "{unit}". {expected}'
            yield Fault("invalid_setting", ("units", column.name), message)


def _shape_faults(table: Table, mapping: TableMapping) -> Iterator[Fault]:
    if mapping.year_from and not table.year_column:
        yield Fault("invalid_setting", ("year_from",), f"{table.name} has no year.")
    if not (across := mapping.across):
        return
    column, values = across.column or table.counted_by, across.values or table.counted
    if not column or not values or column == values:
        message = (
            "across needs column, for what the headers give, and values, for what the cells give."
        )
        yield Fault("invalid_setting", ("across",), message)
    elif unknown := [name for name in (column, values) if name not in table.names]:
        message = f"{table.name} has no column {unknown[0]}.{_advice(unknown[0], table)}"
        yield Fault("unknown_setting", ("across",), message)
    elif table.column(column).data_type not in ("integer", "date") and not across.headers:
        yield Fault(
            "invalid_setting", ("across",), f"List the headers that give {column}, in headers."
        )


def _sql_faults(table: Table, mapping: TableMapping) -> Iterator[Fault]:
    expressions: dict[Place, str] = {("sql", name): text for name, text in mapping.sql.items()}
    if mapping.keep_if is not None:
        expressions["keep_if",] = mapping.keep_if
    for place, expression in expressions.items():
        try:
            headers_in(expression)
        except BadExpression as fault:
            yield Fault(
                "invalid_setting", place, f"{'.'.join(place)} of {table.name} is refused. {fault}"
            )
