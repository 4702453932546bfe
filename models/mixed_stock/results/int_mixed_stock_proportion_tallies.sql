{% set is_ours = "composition.method != 'reported' and composition.is_adjusted" %}

with

composition as (

    select
        *,
        method = 'reported'
        or {{ setting('mixed_stock.adjust_for_misclassification', 'boolean') }} as is_adjusted,
    from {{ ref('int_mixed_stock_composition') }}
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
    {{ cautions([
        caution('misclassification_not_adjusted', 'may_be_biased',
            "'The baseline cannot tell its stocks apart well enough to adjust for '
            || 'misclassification.'",
            is_ours ~ ' and composition.misclassification_factor is null'),
        caution('misclassification_overcorrected', 'may_be_biased',
            "'The misclassification factor moves the stock''s share by more than its '
            || 'standard deviation, and may overcorrect.'",
            is_ours ~ ' and abs(adjusted_proportion - proportion) > sd'),
    ], inherited='composition.cautions') }} as cautions,
from composition
left join fisheries using (fishery, year)
