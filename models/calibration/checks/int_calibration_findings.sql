with

summary as (
    select * from {{ ref('redd_summary') }}
),

pairs as (
    select
        *,
        {{ setting('redd.calibrate_on', 'varchar') }} as wanted,
    from {{ ref('redd_calibration_years') }}
),

redd_only as (
    select summary.* from summary
    anti join pairs using (population, year)
),

unapplied as (
    select
        population,
        string_agg(distinct series, ', ' order by series) as other_series,
        wanted,
    from pairs
    where population in (select redd_only.population from redd_only)
    group by population, wanted
    having not bool_or(series = wanted)
)

select
    {{ finding('warning', 'calibration_not_applied', none, "format(
        'There is no redd_ratio, since redd.calibrate_on is {} and the series here are: {}.',
        wanted, other_series
    )", value='wanted', year='null', file='null', line='null') }},
from unapplied
