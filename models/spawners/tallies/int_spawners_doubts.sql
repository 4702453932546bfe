{% set surveys = {
    'carcass': [
        'carcasses', 'carcass_recoveries', 'carcass_tallies', 'carcass_weekly_tallies',
        'carcass_weekly_recoveries', 'carcass_jolly_seber',
    ],
    'genetics': ['genetic_samples', 'gmr_tallies', 'gmr_weekly_tallies', 'gmr_collections'],
    'passage': ['passage_counts'],
    'live_tagging': ['live_captures'],
    'stream_counts': ['live_counts'],
    'redd': ['redds', 'aerial_redd_counts', 'barrier_counts', 'redd_seasons'],
    'trap': ['trap_periods', 'trap_catches', 'trap_tallies', 'trap_trials'],
} %}

with

found as (
    {{ union_models(['int_spawners_input_findings', 'int_spawners_result_findings']) }}
),

concerns as (
    select
        *,
        bool_or(check_name = 'sampling_follows_outmigration')
            over (partition by population, year, source) as is_sampling_uneven,
    from {{ ref('assumption_checks') }}
    where outcome = 'concern'
),

seasons_in_files as (
    {% for survey, tables in surveys.items() %}
        {% set is_last_survey = loop.last %}
        {% for table in tables %}
            select distinct
                '{{ survey }}' as survey,
                '{{ table }}' as table_name,
                input_file as file,
                population,
                year,
            from {{ ref(table) }}
            {{ 'union all' if not (is_last_survey and loop.last) }}
        {% endfor %}
    {% endfor %}
),

tables as (
    select distinct
        table_name,
        survey,
    from seasons_in_files
),

of_seasons as (
    select
        found.*,
        if(found.severity = 'warning', tables.survey, null) as survey,
    from found
    left join tables using (table_name)
    where found.population is not null
    union all by name
    -- A finding about a whole file is about every season in it.
    select
        found.* exclude (population, year),  -- noqa: RF02
        seasons_in_files.* exclude (table_name, file),
    from found
    inner join seasons_in_files using (table_name, file)
    where found.population is null and found.severity = 'warning'
    union all by name
    -- The season before has lost the rows that this one has gained.
    select
        found.* replace (found.year - 1 as year),
        tables.survey,
    from found
    inner join tables using (table_name)
    where found.check_name = 'season_split_at_new_year'
),

-- A season has many checks. Those that chance or large families trip must fail clearly.
failed_checks as (
    select
        population,
        year,
        source,
        replace(check_name, 'marked_share_by_sex', 'recovery_favours_one_sex') as check_name,
        reading as message,
    from concerns
    where
        check_name in ('marked_share_by_sex', 'offspring_per_mark_by_reach')
        or if(check_name = 'marked_share_across_weeks', is_sampling_uneven, p_value < 0.01)
)

select
    population,
    year,
    check_name,
    survey,
    message,
    file,
    line,
from of_seasons
union all by name
select * from failed_checks
order by population, year, check_name, source, file, line, message
