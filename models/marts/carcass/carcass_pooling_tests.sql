-- One row per population, year and test of whether the weeks may be pooled.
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
from {{ ref('int_carcass_fits') }}
where part = 'tests'
order by all
