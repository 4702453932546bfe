with

reported as (
    select
        * replace (lower(quantity) as quantity, lower(age) as age),
        sqrt(variance) as se,
        lower_95 is null and upper_95 is null and variance is not null as has_derived_limits,
        if({{ is_share('quantity') }}, 1, 'infinity'::double) as largest,
    from {{ ref('reported_estimates') }}
)

select
    population,
    year,
    quantity,
    'reported' as method,
    source,
    origin,
    sex,
    age,
    estimate,
    se,
    if(has_derived_limits, greatest(estimate - 1.96 * se, 0), lower_95) as lower_95,
    if(has_derived_limits, least(estimate + 1.96 * se, largest), upper_95) as upper_95,
    case
        when has_derived_limits then 'normal'
        when coalesce(lower_95, upper_95) is not null then 'reported'
    end as interval_method,
    nullif(concat_ws(
        ' ',
        caution,
        case
            when has_derived_limits and estimate < 1.96 * se
                then 'The normal lower limit is below zero and is given as zero.'
        end,
        case
            when has_derived_limits and estimate + 1.96 * se > largest
                then 'The normal upper limit is given as at most 1.'
        end
    ), '') as caution,
from reported
