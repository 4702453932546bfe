TESTS = {
    "test": "varchar",
    **dict.fromkeys(("chi_square", "p_value"), "double"),
    **dict.fromkeys(("degrees_of_freedom", "sparse_cells"), "integer"),
    "is_passed": "boolean",
}
STRATA = {
    "stratum_of": "varchar",
    **dict.fromkeys(("first_week", "last_week"), "integer"),
    **dict.fromkeys(("tagged", "untagged", "recovered", "tagged_share", "carcasses"), "double"),
}
CJS = {
    **dict.fromkeys(("capture_probability", "weekly_persistence", "fit_p_value"), "double"),
    "failed_replicates": "integer",
}
RATES = dict.fromkeys(("capture_probability", "weekly_persistence"), "double")
OPEN = RATES | dict.fromkeys(
    (
        *("lowest_capture_probability", "size_effect_chance", "sex_effect_chance"),
        *("weekly_capture_chance", "weekly_persistence_chance", "flood_chance"),
        *("tag_loss_rate", "tag_loss_se", "lost_all_tags_share", "easy_tags_p_value"),
    ),
    "double",
)
TAGS = {"captured": "bigint", "released": "double", "seen_later": "double"}
OPEN_WEEKS = {
    "week": "integer",
    "handled_one_in": "double",
    **TAGS,
    **dict.fromkeys(("capture_probability", "capture_lower_95", "capture_upper_95"), "double"),
    **dict.fromkeys(("weekly_persistence", "persistence_lower_95"), "double"),
    **dict.fromkeys(("persistence_upper_95", "spawners"), "double"),
}
OPEN_CLASSES = {
    **dict.fromkeys(("sex", "size_class"), "varchar"),
    "mean_length_mm": "double",
    **TAGS,
    "expected_seen_later": "double",
    **RATES,
    "spawners": "double",
}
CONSTANT = {
    **dict.fromkeys(("capture_by", "persistence_by"), "varchar"),
    "parameters": "integer",
    **dict.fromkeys(("neg_log_likelihood", "spawners", "escapemr_spawners"), "double"),
}
LEVELS = {
    **dict.fromkeys(("trait", "level"), "varchar"),
    **dict.fromkeys(("raw_share", "share", "weighted"), "double"),
    **dict.fromkeys(("share_variance", "d_variance", "d_covariance"), "double"),
}


def fit(session, settings, seed, classes, traits, **tallies):
    from salmonrun.carcass.tables import fit_seasons
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, SEASON, run_jobs_as_rows, typed_lists

    tables = fit_seasons(
        **{name: rows.df() for name, rows in tallies.items()},
        # These two are long, and through Arrow their texts need not become Python's.
        classes=classes.to_arrow_table().to_pandas(use_threads=False),
        traits=traits.to_arrow_table().to_pandas(use_threads=False),
        settings=settings,
        seed=seed,
        run_jobs=run_jobs_as_rows,
    )
    columns = {"totals": ESTIMATE_COLUMNS, "tests": TESTS, "strata": STRATA, "cjs": CJS}
    columns |= {"open": OPEN, "open_weeks": OPEN_WEEKS, "open_classes": OPEN_CLASSES}
    columns |= {"constant": CONSTANT, "levels": LEVELS}
    return typed_lists(session, tables, SEASON, columns)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed
    from salmonrun.warehouse.models import seed_of, settings_of

    tables = {
        "counts": dbt.ref("carcass_counts"),
        "weeks": dbt.ref("carcass_weeks"),
        "recoveries": dbt.ref("carcass_recovery_matrix"),
        "density": dbt.ref("carcass_density"),
        "unsurveyed": dbt.ref("unsurveyed_reaches"),
        "classes": dbt.ref("int_carcass_classes"),
        "traits": dbt.ref("int_carcass_traits"),
        "subsampling": dbt.ref("carcass_subsampling"),
        "tag_loss": dbt.ref("int_carcass_tag_loss"),
    }
    options = {
        "settings": settings_of(dbt.ref("build_settings")).carcass,
        "seed": seed_of(dbt.ref("build_info")),
    }
    return fit_changed(dbt, session, fit, tables, options)
