select
    population,
    year,
    test,
    chi_square,
    degrees_of_freedom,
    p_value,
    sparse_cells,
    is_passed,
    bool_or(is_passed) over (partition by population, year) as is_pooling_justified,
from {{ fit_rows('int_carcass_fits', 'tests') }}
order by all
