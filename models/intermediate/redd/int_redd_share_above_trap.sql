-- One row per population and year whose share of spawners above the smolt trap is known. The
-- variance is binomial, on the number of redds (Seamons et al. 2013, equations 15 and 17).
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
