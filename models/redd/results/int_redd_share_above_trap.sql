select
    population,
    year,
    share_above_trap,
    nullif(redds, 0) as redds,
    if(
        share_above_trap = 1, 0, share_above_trap * (1 - share_above_trap) / nullif(redds, 0)
    ) as share_variance,
from {{ ref('redd_summary') }}
where share_above_trap is not null
