"""Which workings belong to an estimate."""

from typing import Any

import pandas as pd

from salmonrun.report.formulas import carcass, genetics, live, others, redd, trap
from salmonrun.report.formulas.figures import Block
from salmonrun.report.marts import Marts

FORMULAS = {
    method: formula
    for subject in (carcass, genetics, live, redd, trap, others)
    for method, formula in subject.FORMULAS.items()
}


def workings(marts: Marts, row: Any) -> list[Block]:
    """`row` is a row of `estimates`. Only a whole run's own formula is shown."""
    is_run = row.quantity in ("spawners", "terminal_run", "outmigrants")
    is_run &= row.method == "reported" or (row.origin, row.age) == ("all", "all")
    if pd.isna(row.estimate) or not (is_run and row.method in FORMULAS):
        return []
    return list(FORMULAS[row.method](marts, row))
