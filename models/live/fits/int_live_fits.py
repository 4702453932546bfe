def columns(kind, names):
    return dict.fromkeys(names.split(), kind)


TABLES = {
    "days": {"day": "date", **columns("double", "estimate se"), "is_filled": "boolean"},
    "passage": {
        **columns("varchar", "counted_from tails_from"),
        **columns("date", "first_day last_day"),
        **columns("integer", "days_counted days_filled"),
        **columns("double", "fish_seen fish_filled passage passage_se removed spawners"),
    },
    "strata": {
        **columns("varchar", "age stratified_by sex"),
        "stratum": "integer",
        "is_used": "boolean",
        **columns("date", "first_marked_on last_marked_on"),
        **columns("double", "from_length_mm below_length_mm marked examined recaptured fish"),
    },
    "tests": {
        **columns("varchar", "age trait"),
        "event": "integer",
        **columns("double", "statistic p_value"),
    },
    "reaches": {
        "reach": "varchar",
        "surveys": "integer",
        "peak_count": "double",
        **columns("double", "survey_life_days observer_efficiency curve_spread_days"),
        **columns("double", "trapezoid_fish_days trapezoid_se gaussian_fish_days gaussian_se"),
        **columns("date", "curve_peaks_on peak_counted_on first_surveyed_on last_surveyed_on"),
    },
}


def model(dbt, session):
    from salmonrun.warehouse.models import (
        ESTIMATE_COLUMNS,
        SEASON,
        rows_of,
        seed_of,
        settings_of,
        typed_lists,
    )

    tallies = {
        "shifts": rows_of(dbt.ref("int_live_shifts")),
        "fish": rows_of(dbt.ref("live_tagging_fish")),
        "surveys": rows_of(dbt.ref("live_counts")),
        "barriers": rows_of(dbt.ref("redd_summary").filter("basis = 'barrier'")),
    }
    schemas = {"estimates": ESTIMATE_COLUMNS, **TABLES}
    tables = dict.fromkeys(schemas, ())
    if any(tallies.values()):
        from salmonrun.live.tables import live_tables

        def populations(relation):
            return {name for (name,) in relation.project("population").distinct().fetchall()}

        with_redds = populations(dbt.ref("int_redd_estimates"))
        dated = dbt.ref("barrier_counts").aggregate(
            "population, year, if(count(passed_on) = count(*), count(distinct passed_on), null)"
        )
        days = {(population, year): count for population, year, count in dated.fetchall()}
        tallies["barriers"] = [
            row | {"days_counted": days.get((row["population"], row["year"]))}
            for row in tallies["barriers"]
            if row["population"] not in with_redds
        ]
        carcasses, genetics = dbt.ref("int_carcass_estimates"), dbt.ref("int_genetics_estimates")
        reported = dbt.ref("reported_estimates").filter("lower(quantity) = 'spawners'")
        settings = settings_of(dbt.ref("build_settings"))
        tables = live_tables(
            **tallies,
            seasons=rows_of(dbt.ref("live_seasons")),
            surveyed_otherwise=populations(carcasses)
            | populations(genetics)
            | populations(reported),
            settings=settings.live,
            seed=seed_of(dbt.ref("build_info")),
        )
    return typed_lists(session, tables, SEASON, schemas)
