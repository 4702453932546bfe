select
    population,
    method,
    year,
    measure,
    stream_count,
    reference_method,
    reference_source,
    reference_spawners,
    exclusion_reason,
    exclusion_reason is null as is_included,
    ratio,
from {{ fit_rows('int_calibration_fits', 'stream_years', 'population') }}
order by all
