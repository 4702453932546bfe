with

recoveries as (
    select * from {{ ref('stg_rmis_recoveries') }}
),

releases as (
    select * from {{ ref('tag_releases') }}
),

rules as (
    select
        *,
        coalesce({{ plain_location('rmis_location') }}, '') as location_start,
        coalesce(starts_on, date '0001-01-01') as first_day,
        coalesce(ends_on, date '9999-12-31') as last_day,
    from {{ ref('recovery_areas') }}
),

best_rules as (
    select
        recoveries.input_file,
        recoveries.input_line,
        rules.fishery,
        rules.terminal_area,
        rules.stock,
        rules.input_file as rule_file,
        rules.input_line as rule_line,
        recoveries.earliest_on >= rules.first_day
        and recoveries.latest_on <= rules.last_day as is_within_dates,
    from recoveries
    inner join rules
        on
            (rules.rmis_fishery is null or recoveries.rmis_fishery = rules.rmis_fishery)
            and starts_with(coalesce(recoveries.rmis_location, ''), rules.location_start)
            and recoveries.latest_on >= rules.first_day
            and recoveries.earliest_on <= rules.last_day
    qualify rank() over (
        partition by recoveries.input_file, recoveries.input_line
        order by
            length(rules.location_start) desc,
            rules.rmis_fishery is null asc,
            coalesce(rules.starts_on, rules.ends_on) is null asc
    ) = 1
),

areas as (
    select
        input_file,
        input_line,
        min(fishery) filter (where is_within_dates) as fishery,
        min(terminal_area) filter (where is_within_dates) as terminal_area,
        -- Null where the area counts for every stock.
        if(
            bool_or(is_within_dates and stock is null),
            null,
            list(stock) filter (where is_within_dates)
        ) as terminal_stocks,
        not bool_or(is_within_dates) as has_vague_date,
        count(distinct [fishery, terminal_area]) filter (where is_within_dates) > 1
            as has_two_areas,
        min(rule_file) as rule_file,
        list(rule_line order by rule_line) as rule_lines,
    from best_rules
    group by input_file, input_line
)

select
    recoveries.*,
    areas.* exclude (input_file, input_line),
    releases.brood_year,
    recoveries.year - releases.brood_year as age,
    releases.hatchery,
    releases.rearing_type,
    if(
        recoveries.detection_method = 'V',
        releases.clipped_production_multiplier,
        releases.production_multiplier
    ) as production_multiplier,
from recoveries
left join areas using (input_file, input_line)
left join releases on recoveries.tag_code = releases.tag_code
