select
    population,
    year,
    distribution,
    origin,
    basis,
    cast(age as integer) as age,
    estimate as proportion,
    se,
from {{ fit_rows('int_tags_fits', 'distributions') }}
order by all
