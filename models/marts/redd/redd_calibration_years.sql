-- One row per population, series and year that has both a genetic and a redd-based estimate.
with

redd_based as (

    select * from {{ ref('redd_summary') }}
    where basis != 'barrier'

),

seasons as (

    select * from {{ ref('redd_seasons') }}

),

choices as (

    {{ ranked_choices() }}

),

computed as (

    select
        *,
        method as series,
    from {{ ref('int_genetics_totals') }}
    where
        method in ('gmr_binomial', 'gmr_hypergeometric')
        or method = {{ setting('redd.calibrate_on', 'varchar') }}

),

reported as (

    select
        *,
        'reported' as method,
        source as series,
        sqrt(variance) as se,
    from {{ ref('reported_estimates') }}

),

candidates as (

    select * from computed
    union all by name
    select * from reported

),

-- Where a year has several pedigrees, the series takes the one that estimates would prefer.
genetic as (

    select candidates.* from candidates
    left join choices on {{ choice_fits('choices', 'candidates') }}
    where
        candidates.quantity = 'spawners' and candidates.estimate is not null
        and candidates.origin = 'all' and candidates.sex = 'all' and candidates.age = 'all'
    qualify row_number() over (
        partition by candidates.population, candidates.year, candidates.series
        order by
            choices.choice_rank nulls last,
            candidates.method = 'reported',
            list_position(['salmonrun', 'colony', 'franz'], lower(candidates.source)) nulls last,
            candidates.source
    ) = 1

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
