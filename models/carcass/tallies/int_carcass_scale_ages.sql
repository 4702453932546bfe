with

read_fish as (
    select
        population,
        year,
        scale_age as age,
        sum(count)::bigint as count,
    from {{ ref('int_carcass_records') }}
    where is_sampled and scale_age is not null and count > 0
    group by all
)

select * from read_fish
union all by name
select
    population,
    year,
    stated.age,
    stated.count,
    stated.share,
from {{ ref('scale_ages') }} as stated
anti join read_fish using (population, year)
-- The order of a sum decides its last digit.
order by population, year, age
