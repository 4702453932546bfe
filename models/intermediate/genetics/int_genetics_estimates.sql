-- One row per genetic estimate: totals, their splits, and breeders.
with

totals as (
    select * from {{ ref('int_genetics_totals') }}
),

splits as (
    select * from {{ ref('int_genetics_splits') }}
),

breeder_fits as (
    select * from {{ ref('int_genetics_breeder_fits') }}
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
    from breeder_fits
    where part = 'fits'
)

select * from totals
union all by name
select * from splits
union all by name
select * from breeders
