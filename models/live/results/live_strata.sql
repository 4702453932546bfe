select
    population,
    year,
    age,
    stratified_by,
    stratum,
    is_used,
    sex,
    from_length_mm,
    below_length_mm,
    first_marked_on,
    last_marked_on,
    marked,
    examined,
    recaptured,
    fish,
from {{ fit_rows('int_live_fits', 'strata') }}
order by all
