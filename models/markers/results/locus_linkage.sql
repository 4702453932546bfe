select
    population,
    year,
    collection,
    locus_1,
    locus_2,
    fish,
    r_squared,
    permutations,
    p_value,
    caution,
from {{ fit_rows('int_markers_fits', 'pairs') }}
order by population, year, collection, locus_1, locus_2
