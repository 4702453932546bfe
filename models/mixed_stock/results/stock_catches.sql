with

composition as (

    select * from {{ ref('stock_composition') }}

),

fisheries as (

    select * from {{ ref('fisheries') }}

),

joined as (

    select
        composition.*,
        fisheries.harvest,
        coalesce(fisheries.harvest_variance, 0) as harvest_variance,
        -- The mean of a stock that is all but absent can lie beyond its own limits.
        least(greatest(composition.proportion, composition.lower_90), composition.upper_90)
            as centre,
    from composition
    left join fisheries using (fishery, year)

),

-- Each limit's distance from the centre and the harvest's own add in quadrature, on the log scale.
spreads as (

    select
        *,
        if(harvest > 0, 1.645 ** 2 * harvest_variance / harvest ** 2, 0) as harvest_spread,
        if(lower_90 > 0, (ln(centre) - ln(lower_90)) ** 2, 0) as lower_spread,
        if(centre > 0 and upper_90 > 0, (ln(upper_90) - ln(centre)) ** 2, 0) as upper_spread,
    from joined

)

select
    fishery,
    year,
    stock,
    method,
    harvest,
    proportion,
    harvest * proportion as catch,
    sqrt(harvest ** 2 * sd ** 2 + harvest_variance * (proportion ** 2 + sd ** 2)) as se,
    harvest * lower_90 * exp(sqrt(lower_spread) - sqrt(lower_spread + harvest_spread)) as lower_90,
    harvest * upper_90 * exp(least(sqrt(upper_spread + harvest_spread) - sqrt(upper_spread), 100))
        as upper_90,
    harvest * adjusted_proportion as adjusted_catch,
    is_preferred,
    nullif(concat_ws(
        ' ', caution, if(harvest is null, 'The fisheries table gives no harvest.', null)
    ), '') as caution,
from spreads
order by fishery, year, stock, method
