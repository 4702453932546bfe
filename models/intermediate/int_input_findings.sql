-- One row per problem in the inputs. This is all that `salmonrun check` builds.
{{ union_models([
    'int_reader_findings',
    'int_estimates_input_findings',
    'int_carcass_input_findings',
    'int_genetics_input_findings',
    'int_trap_input_findings',
    'int_redd_input_findings',
    'int_tags_input_findings',
    'int_mixed_stock_input_findings',
]) }}
