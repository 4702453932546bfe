with

estimates as (
    select * from {{ ref('int_estimates') }}
),

methods as (
    select
        name as method,
        preference_rank,
    from {{ ref('glossary') }}
    where kind = 'method'
),

choices as (
    select
        population,
        year,
        quantity,
        method,
        source,
        min(choice_rank) as choice_rank,
    from {{ ref('int_chosen_estimates') }}
    group by all
),

ranked as (
    select
        estimates.*,
        estimates.se / nullif(estimates.estimate, 0) as cv,
        row_number() over (
            partition by
                estimates.population, estimates.year, estimates.quantity,
                estimates.origin, estimates.sex, estimates.age
            order by
                estimates.estimate is null,
                choices.choice_rank nulls last,
                methods.preference_rank nulls last,
                estimates.method,
                list_position(['salmonrun', 'colony', 'franz'], lower(estimates.source)) nulls last,
                estimates.source
        ) as preference,
    from estimates
    left join methods using (method)
    left join choices using (population, year, quantity, method, source)
)

select
    population,
    year,
    quantity,
    method,
    source,
    origin,
    sex,
    age,
    estimate,
    se,
    cv,
    lower_95,
    upper_95,
    interval_method,
    cv <= 0.15 as meets_cv_standard,
    preference = 1 as is_preferred,
    caution,
from ranked
order by
    population, year, quantity, origin, sex <> 'all', sex, age <> 'all', age, preference
