-- One row per estimate and row of preferred_methods that fits it.
with

estimates as (
    select * from {{ ref('int_estimates') }}
),

choices as (
    {{ ranked_choices() }}
)

select distinct
    estimates.population,
    estimates.year,
    estimates.quantity,
    estimates.method,
    estimates.source,
    choices.choice_rank,
    choices.input_file,
    choices.input_line,
from estimates
inner join choices on {{ choice_fits('choices', 'estimates') }}
where estimates.estimate is not null
