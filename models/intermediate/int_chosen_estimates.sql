-- One row per estimate and row of preferred_methods that fits it.
with

estimates as (
    select * from {{ ref('int_estimates') }}
),

choices as (
    select
        *,
        row_number() over (
            order by
                (population is null)::int + (year is null)::int + (quantity is null)::int,
                input_file,
                input_line
        ) as choice_rank,
    from {{ ref('preferred_methods') }}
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
inner join choices
    on
        coalesce(choices.population, estimates.population) = estimates.population
        and coalesce(choices.year, estimates.year) = estimates.year
        and coalesce(choices.quantity, estimates.quantity) = estimates.quantity
        and lower(coalesce(choices.method, estimates.method)) = estimates.method
        and lower(coalesce(choices.source, estimates.source)) = lower(estimates.source)
where estimates.estimate is not null
