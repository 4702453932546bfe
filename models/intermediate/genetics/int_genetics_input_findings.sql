-- One row per problem in the genetic inputs.
{{ union_models([
    'int_genetics_fish_findings', 'int_genetics_tally_findings', 'int_genetics_spawner_findings',
]) }}
