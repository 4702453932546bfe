-- One row per population and year: the counts behind the pooled Petersen estimates.
-- Rows of fish win over the stated total, and that wins over a sum of weekly tallies.
with

tallied_seasons as (
    select distinct
        population,
        year,
        counted_from,
    from {{ ref('int_carcass_weekly_tallies') }}
),

summed_weeks as (
    select
        population,
        year,
        coalesce(tallied_seasons.counted_from, 'carcasses') as counted_from,
        sum(weeks.tagged) as tagged,
        sum(weeks.captured) as captured,
        sum(weeks.recovered) as recovered,
    from {{ ref('carcass_weeks') }} as weeks
    left join tallied_seasons using (population, year)
    group by all
),

stated as (
    select
        * exclude (input_file, input_line),
        'carcass_tallies' as counted_from,
    from {{ ref('carcass_tallies') }}
),

candidates as (
    select * from summed_weeks
    union all by name
    select * from stated
)

select
    population,
    year,
    counted_from,
    tagged::bigint as tagged,
    captured::bigint as captured,
    recovered::bigint as recovered,
    (captured - tagged + recovered)::bigint as examined,
    tagged / nullif(captured, 0) as tagging_rate,
    recovered / nullif(tagged, 0) as recovery_rate,
from candidates
qualify
    row_number() over (
        partition by population, year
        order by counted_from = 'carcasses' desc, counted_from = 'carcass_tallies' desc
    ) = 1
order by population, year
