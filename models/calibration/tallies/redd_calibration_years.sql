with

redd_based as (

    select * from {{ ref('redd_summary') }}
    where basis != 'barrier'

),

seasons as (

    select * from {{ ref('redd_seasons') }}

),

computed as (

    select
        *,
        method as series,
    from {{ ref('int_genetics_preferred_totals') }}
    where
        method in ('gmr_binomial', 'gmr_hypergeometric')
        or method = {{ setting('redd.calibrate_on', 'varchar') }}

),

of_live_fish as (

    select
        *,
        method as series,
    from {{ fit_rows('int_live_fits', 'estimates') }}
    where method = {{ setting('redd.calibrate_on', 'varchar') }} and source = 'input'

),

reported as (

    select
        *,
        source as series,
    from {{ ref('stg_reported_estimates') }}

),

stacked as (

    select * from computed
    union all by name
    select * from of_live_fish
    union all by name
    select * from reported

),

genetic as (

    select * from stacked
    where
        quantity = 'spawners' and estimate is not null
        and origin = 'all' and sex = 'all' and age = 'all'
    -- A reported source may have the name of one of our methods.
    qualify
        row_number() over (partition by population, year, series order by method = 'reported') = 1

),

paired as (

    select
        population,
        genetic.series,
        year,
        genetic.source,
        redd_based.spawners as redd_spawners,
        genetic.estimate as genetic_spawners,
        genetic.se as genetic_se,
        case
            when not seasons.is_used_in_calibration then 'left out by the user'
            when least(redd_based.spawners, genetic.estimate) = 0 then 'an estimate is zero'
        end as exclusion_reason,
    from genetic
    inner join redd_based using (population, year)
    left join seasons using (population, year)

)

select
    *,
    exclusion_reason is null as is_included,
from paired
order by all
