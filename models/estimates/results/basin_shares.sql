with

totals as (
    select * from {{ ref('basin_totals') }}
),

spawners as (
    select * from {{ ref('estimates') }}
    where quantity = 'spawners' and origin = 'all' and sex = 'all' and is_preferred
)

select
    population,
    year,
    totals.basin,
    age,
    totals.total,
    spawners.method,
    spawners.estimate as spawners,
    spawners.estimate / totals.total as share,
    spawners.se / totals.total as se,
    spawners.lower_95 / totals.total as lower_95,
    spawners.upper_95 / totals.total as upper_95,
    nullif(concat_ws(
        ' ',
        case
            when spawners.estimate is null then 'The season has no estimate of these spawners.'
            when spawners.estimate > totals.total
                then 'The estimate exceeds the total of which it is a part.'
        end,
        spawners.caution
    ), '') as caution,
from totals
left join spawners using (population, year, age)
order by all
