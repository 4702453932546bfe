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
from {{ fit_rows('int_carcass_fits', 'strata') }}
order by population asc, year asc, stratum_of desc, first_week asc
