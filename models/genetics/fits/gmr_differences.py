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
    from salmonrun.genetics.tables import difference_rows
    from salmonrun.warehouse.models import typed

    return typed(session, difference_rows(dbt.ref("int_genetics_totals").df()), COLUMNS)
