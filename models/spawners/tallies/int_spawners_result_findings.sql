{{ union_models([
    'int_calibration_findings',
    'int_carcass_result_findings',
    'int_genetics_assumption_findings',
    'int_genetics_count_findings',
    'int_mixed_stock_result_findings',
    'int_pedigree_exclusion_findings',
    'int_pedigree_link_findings',
    'int_redd_result_findings',
    'int_trap_result_findings',
]) }}
