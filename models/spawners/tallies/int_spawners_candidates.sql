{{ union_models([
    'int_carcass_estimates',
    'int_genetics_estimates',
    'int_trap_estimates',
    'int_redd_estimates',
    'int_calibration_estimates',
]) }}
union all by name
select {{ estimate_columns() }}
from {{ fit_rows('int_live_fits', 'estimates') }}
union all by name
select * from {{ ref('stg_reported_estimates') }}
where quantity != 'terminal_run'
