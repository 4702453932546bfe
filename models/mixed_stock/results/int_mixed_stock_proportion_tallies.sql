with

composition as (

    select
        *,
        method = 'reported'
        or {{ setting('mixed_stock.adjust_for_misclassification', 'boolean') }} as is_adjusted,
    from {{ ref('stock_composition') }}
    where is_preferred and proportion is not null

),

fisheries as (

    select * from {{ ref('fisheries') }}

)

select
    composition.fishery,
    composition.year,
    composition.stock,
    composition.method,
    composition.proportion,
    composition.sd,
    coalesce(if(composition.is_adjusted, composition.misclassification_factor, 1), 1)
        as misclassification_factor,
    composition.sample_size,
    fisheries.harvest,
    coalesce(fisheries.harvest_variance, 0) as harvest_variance,
    nullif(concat_ws(
        ' ',
        composition.caution,
        case
            when composition.method = 'reported' or not composition.is_adjusted then null
            when composition.misclassification_factor is null
                then
                    'The baseline cannot tell its stocks apart well enough to adjust for '
                    || 'misclassification.'
            when abs(composition.adjusted_proportion - composition.proportion) > composition.sd
                then
                    'The misclassification factor moves the stock''s share by more than its '
                    || 'standard deviation, and may overcorrect.'
        end
    ), '') as caution,
from composition
left join fisheries using (fishery, year)
