"""One row per pair of genetic estimates of spawners above the trap, with Seber's test."""

ESTIMATE = {
    "year": "integer",
    "method": "varchar",
    "source": "varchar",
    "estimate": "double",
    "se": "double",
}
COLUMNS = {
    "population": "varchar",
    **ESTIMATE,
    **{f"other_{name}": kind for name, kind in ESTIMATE.items()},
    **dict.fromkeys(["difference", "difference_se", "z", "p_value"], "double"),
    "is_same_season": "boolean",
}


def model(dbt, session):
    from salmonrun.genetics.differences import compare_estimates
    from salmonrun.warehouse.models import typed

    totals = dbt.ref("int_genetics_totals").filter("quantity = 'spawners_above_trap'")
    return typed(session, compare_estimates(totals.df()), COLUMNS)
