select
    population,
    year,
    coalesce(size_class, 'all') as size_class,
    -- Jacks are one group, as a few of them are female.
    if(size_class = 'jack', 'all', coalesce(sex, 'unknown')) as sex,
    fork_length_mm,
    sum(count)::bigint as carcasses,
from {{ ref('int_carcass_records') }}
where is_sampled and fork_length_mm is not null and count > 0
group by all
order by all
