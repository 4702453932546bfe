select
    population,
    series,
    year,
    source,
    figure as redd_spawners,
    reference as genetic_spawners,
    se as genetic_se,
    exclusion_reason,
    exclusion_reason is null as is_included,
from {{ fit_rows('int_calibration_fits', 'redd_years', 'population') }}
order by all
