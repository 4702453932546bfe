-- One row per population, year and stratum of tagging or of recovery, after pooling.
select
    population,
    year,
    stratum_of,
    first_week,
    last_week,
    tagged::bigint as tagged,
    untagged::bigint as untagged,
    recovered,
    tagged_share,
    carcasses,
from {{ ref('int_carcass_fits') }}
where part = 'strata'
order by population asc, year asc, stratum_of desc, first_week asc
