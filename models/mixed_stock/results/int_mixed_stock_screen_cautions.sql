with

screened as (

    select
        samples.fishery,
        samples.year,
        samples.stock,
        count(*) as fish,
        count(exclusions.sample_id) as removed,
    from {{ ref('int_mixed_stock_samples') }} as samples
    left join {{ ref('mixed_stock_exclusions') }} as exclusions using (sample_id, role)
    where samples.exclusion_reason is distinct from 'not_genotyped'
    group by all

),

-- The fish of a stock that has lost its baseline, or is miscoded, go to other stocks.
cautions as (

    select
        fishery,
        year,
        stock,
        stock is null or removed = fish as is_for_every_stock,
        {{ many_fish_screened_out(
            'removed', 'fish',
            "coalesce('baseline fish of ' || stock, format('fish of {} {}', fishery, year))",
            'mixed_stock_exclusions'
        ) }} as caution,
    from screened
    union all
    select
        fishery,
        year,
        stock,
        stock is null or left_out = 'loci' as is_for_every_stock,
        caution,
    from {{ ref('int_lab_cautions') }}
    where population is null

)

select * from cautions
where caution is not null
