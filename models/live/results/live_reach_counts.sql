select
    population,
    year,
    reach,
    surveys,
    peak_count,
    peak_counted_on,
    first_surveyed_on,
    last_surveyed_on,
    trapezoid_fish_days,
    trapezoid_se,
    gaussian_fish_days,
    gaussian_se,
    curve_peaks_on,
    curve_spread_days,
    survey_life_days,
    observer_efficiency,
from {{ fit_rows('int_live_fits', 'reaches') }}
order by all
