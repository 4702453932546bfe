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


def model(dbt, session):
    from salmonrun.warehouse.models import settings_of, typed_lists

    settings = settings_of(dbt.ref("build_settings"))
    samples = dbt.ref("int_lab_samples")
    fish = samples.df()
    if fish.empty:
        return typed_lists(session, dict.fromkeys(COLUMNS, ()), KEY, COLUMNS)

    from salmonrun.lab.tables import lab_tables

    calls = dbt.ref("stg_genotypes").join(samples, "sample_id")
    calls = calls.project("group_name, sample_id, locus, allele_1, allele_2")
    counts = dbt.ref("int_lab_allele_counts").filter("not is_no_call").df()
    tables = lab_tables(fish, calls.to_arrow_table().to_pandas(), counts, settings.lab)
    return typed_lists(session, tables, KEY, COLUMNS)
