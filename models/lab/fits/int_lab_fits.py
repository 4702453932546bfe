KEY = {"group_name": "varchar"}
COLUMNS = {
    "sex_markers": dict.fromkeys(("locus", "reason"), "varchar"),
    "sexes": dict.fromkeys(("sample_id", "locus", "sex"), "varchar"),
    "loci": {
        **dict.fromkeys(("locus", "fault", "role", "batch", "stock", "left_out"), "varchar"),
        "shift_bp": "double",
    },
    "fish": dict.fromkeys(("sample_id", "batch", "left_out"), "varchar"),
}


def fit(session, fish, calls, counts, settings):
    from salmonrun.warehouse.models import typed_lists

    fish = fish.df()
    if fish.empty:
        return typed_lists(session, dict.fromkeys(COLUMNS, ()), KEY, COLUMNS)

    from salmonrun.lab.tables import lab_tables

    tables = lab_tables(fish, calls.to_arrow_table().to_pandas(), counts.df(), settings)
    return typed_lists(session, tables, KEY, COLUMNS)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed
    from salmonrun.warehouse.models import settings_of

    settings = settings_of(dbt.ref("build_settings")).lab
    counts = dbt.ref("int_lab_allele_counts").filter("not is_no_call")

    def tables(fish):
        calls = dbt.ref("stg_genotypes").join(fish, "sample_id")
        calls = calls.project("group_name, sample_id, locus, allele_1, allele_2")
        return {"fish": fish, "calls": calls, "counts": counts}

    # A season is screened alone, and a fishery against the baseline.
    seasons = tables(dbt.ref("int_lab_samples").filter("role not in ('baseline', 'fishery')"))
    stocks = tables(dbt.ref("int_lab_samples").filter("role in ('baseline', 'fishery')"))
    by_season = fit_changed(dbt, session, fit, seasons, {"settings": settings}, key="group_name")
    return fit(session, **stocks, settings=settings).union(by_season)
