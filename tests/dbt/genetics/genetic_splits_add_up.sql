-- One row per set of splits that misses its total, or holds a part surer than that total.
with

estimates as (
    select * from {{ ref('int_genetics_estimates') }}
),

-- Each split with the row that it divides: the whole, or its origin where it has a second trait.
parts as (
    select
        *,
        if(sex = 'all' and age = 'all', 'all', origin) as total_origin,
        case when age != 'all' then 'age' when sex != 'all' then 'sex' else 'origin' end as trait,
    from estimates
    where (origin, sex, age) != ('all', 'all', 'all')
),

summed as (
    select
        population,
        year,
        quantity,
        method,
        source,
        total_origin as origin,
        trait,
        sum(estimate) as parts_estimate,
        min(se / nullif(estimate, 0)) as smallest_cv,
    from parts
    group by all
    having count(estimate) = count(*)
)

select summed.* from summed
inner join estimates as totals using (population, year, quantity, method, source, origin)
where
    totals.sex = 'all' and totals.age = 'all'
    and (
        abs(summed.parts_estimate - totals.estimate) > 1e-9 * totals.estimate
        -- A total by sex is built up from its parts, so one of them may be the surer.
        or (
            not ends_with(method, '_by_sex')
            and summed.smallest_cv < (1 - 1e-9) * totals.se / nullif(totals.estimate, 0)
        )
    )
