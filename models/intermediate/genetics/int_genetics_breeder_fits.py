"""Each pedigree's rarefaction fits and points, and its spawners' success and its effects."""


def model(dbt, session):
    import pandas as pd

    from salmonrun.genetics.breeders.tables import (
        breeder_tables,
        success_rows,
        with_season_cautions,
    )
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, build_context, typed_parts

    context = build_context()
    parts = breeder_tables(
        dbt.ref("pedigree").filter("is_counted").df(),
        dbt.ref("spawner_offspring").df(),
        context.settings.breeders.resamples,
        context.seed,
        context.run_jobs,
    )
    tallies = dbt.ref("int_genetics_spawner_tallies").to_arrow_table().to_pylist()
    parts["success"] = pd.DataFrame(success_rows(tallies), dtype=object)
    parts = with_season_cautions(parts, dbt.ref("gmr_counts").to_arrow_table().to_pylist())
    counts = ["juveniles", "unique_parents", "marks", "offspring"]
    measures = [
        *("initial_slope", "mean_aicc", "mean_parents", "resampling_lower_95"),
        *("resampling_upper_95", "beverton_holt_parents", "hockey_stick_parents"),
        *("coefficient", "z", "p_value", "rate_ratio", "theta"),
    ]
    columns = ESTIMATE_COLUMNS | {"term": "varchar", "unit": "varchar"}
    columns |= dict.fromkeys(counts, "bigint") | dict.fromkeys(measures, "double")
    return typed_parts(session, parts, columns)
