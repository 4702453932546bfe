-- One row per population and year that has a redd-based estimate.
select
    population,
    year,
    basis,
    redds,
    spawners_per_redd,
    fish_passed,
    spawners,
    spawners_above_trap,
    spawners_above_trap / nullif(spawners, 0) as share_above_trap,
from {{ ref('int_redd_fits') }}
where part = 'season'
order by all
