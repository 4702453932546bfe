with

totals as (
    select * from {{ ref('int_genetics_totals') }}
),

splits as (
    select * from {{ ref('int_genetics_splits') }}
),

breeder_fits as (
    select * from {{ fit_rows('int_genetics_breeder_fits', 'fits', 'population, year, source') }}
),

breeders as (
    select
        population,
        year,
        'breeders' as quantity,
        method,
        source,
        'all' as origin,
        'all' as sex,
        'all' as age,
        estimate,
        se,
        lower_95,
        upper_95,
        interval_method,
        caution,
        cautions,
    from breeder_fits
)

select * from totals
union all by name
select * from splits
union all by name
select * from breeders
union all by name
select * from {{ ref('int_genetics_effective_breeders') }}
