-- One row per population, year and reach that has survey records.
select
    population,
    year,
    reach,
    is_above_trap,
    ground_surveys,
    ground_redds,
    flights,
    aerial_redds,
    fish_passed,
    basis,
    redds,
    spawners,
    caution,
from {{ ref('int_redd_fits') }}
where part = 'reach'
order by all
