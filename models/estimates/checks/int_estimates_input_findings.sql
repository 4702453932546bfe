with

reported as (
    select * from {{ ref('reported_estimates') }}
),

choices as (
    select * from {{ ref('preferred_methods') }}
)

select
    {{ finding('error', 'limits_miss_estimate', 'reported_estimates',
        "'The limits must have the estimate between them.'",
        column_name='estimate', value='estimate') }}
from reported
where lower_95 > estimate or upper_95 < estimate
union all
select
    {{ finding('error', 'share_above_one', 'reported_estimates',
        "'A share must be a fraction from 0 to 1, not a percentage.'",
        column_name='estimate', value='estimate') }}
from reported
where {{ is_share('quantity') }} and estimate > 1
union all
select
    {{ finding('error', 'choice_is_empty', 'preferred_methods',
        "'The row must name a method, a source or both.'", column_name='method') }}
from choices
where method is null and source is null
