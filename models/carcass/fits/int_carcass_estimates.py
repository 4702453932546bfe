def fit(session, settings, **tables):
    from salmonrun.carcass.tables import estimate_rows
    from salmonrun.warehouse.models import ESTIMATE_COLUMNS, typed

    frames = {name: rows.df() for name, rows in tables.items()}
    return typed(session, estimate_rows(**frames, settings=settings), ESTIMATE_COLUMNS)


def model(dbt, session):
    from salmonrun.warehouse.carrying import fit_changed
    from salmonrun.warehouse.models import fit_rows, settings_of

    tables = {
        "totals": fit_rows(dbt.ref("int_carcass_fits"), "totals"),
        "samples": dbt.ref("int_carcass_samples"),
        "ages": dbt.ref("int_carcass_scale_ages"),
        "validations": dbt.ref("scale_validations").project(
            "population, year, known_age, read_age, count"
        ),
        "tag_expansions": dbt.ref("int_carcass_hatchery_fish"),
        "levels": fit_rows(dbt.ref("int_carcass_fits"), "levels"),
        "open_fits": fit_rows(dbt.ref("int_carcass_fits"), "open"),
    }
    settings = settings_of(dbt.ref("build_settings")).carcass
    return fit_changed(dbt, session, fit, tables, {"settings": settings})
