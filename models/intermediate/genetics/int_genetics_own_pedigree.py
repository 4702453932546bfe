"""The engine's results for each season, in three parts: pedigree, draw_counts and diagnostics."""


def model(dbt, session):
    import pandas as pd

    from salmonrun.genetics.pedigree.columns import FRAME_COLUMNS
    from salmonrun.genetics.season_pedigree import pedigree_jobs
    from salmonrun.warehouse.models import build_context, typed_parts

    context = build_context()
    samples = dbt.ref("int_genetics_screened_samples").project(
        "population, year, sample_id, role, sex,"
        " exclusion_reason is not distinct from 'yearling' as is_yearling"
    )
    # Where adults cannot be compared with them, the juveniles still get their sibships.
    genotypes = (
        dbt.ref("int_genetics_screened_genotypes")
        .join(dbt.ref("int_genetics_panels"), "population, year")
        .filter(
            "role = 'juvenile' or is_comparable_with_juveniles and reason_not_comparable is null"
        )
        .project("population, year, sample_id, locus, allele_1, allele_2")
    )
    seasons = []
    if context.settings.genetics.infer_pedigree:
        calls = genotypes.to_arrow_table().to_pandas()
        seasons = list(pedigree_jobs(samples.df(), calls, context.settings, context.seed))
    results = context.run_jobs([job for _, job in seasons])

    parts, columns = {}, {"population": "varchar", "year": "integer"}
    for part in ("pedigree", "draw_counts", "diagnostics"):
        frames = [
            result[part].assign(**season)
            for (season, _), result in zip(seasons, results, strict=True)
        ]
        parts[part] = pd.concat(frames) if frames else []
        columns |= FRAME_COLUMNS[part]
    return typed_parts(session, parts, columns)
