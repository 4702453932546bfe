name: salmonrun
config-version: 2
profile: salmonrun

test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false
  # A test that spans a subject runs only when all of its models are selected.
  indirect_selection: cautious

seeds:
  salmonrun:
    +schema: raw
    +post-hook: "{{ salmonrun.report_kept_table() }}"

models:
  salmonrun:
    +materialized: lean_table
    +post-hook: "{{ salmonrun.descriptions(this) }}"
    # A result sets its schema to main, in its subject's YAML.
    +schema: intermediate
    inputs:
      +schema: staging
      int_reader_findings:
        +schema: intermediate

on-run-end: "{{ salmonrun.store_functions() }}"
