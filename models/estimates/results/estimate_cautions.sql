select
    population,
    year,
    quantity,
    method,
    source,
    origin,
    sex,
    age,
    unnest(cautions, max_depth := 2),  -- noqa: AL03
from {{ ref('int_estimates') }}
order by all
