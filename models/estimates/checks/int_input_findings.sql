{{ union_models([
    'int_spawners_input_findings',
    'int_estimates_input_findings',
    'int_tags_age_findings',
    'int_tags_area_findings',
    'int_tags_rmis_findings',
]) }}
