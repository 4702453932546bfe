{{ union_models([
    'int_carcass_estimates',
    'int_genetics_estimates',
    'int_trap_estimates',
    'int_redd_estimates',
    'int_calibration_estimates',
    'int_tags_estimates',
    'stg_reported_estimates',
]) }}
