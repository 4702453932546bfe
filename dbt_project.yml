name: salmonrun
config-version: 2
profile: salmonrun

test-paths: [tests/dbt]

flags:
  send_anonymous_usage_stats: false

seeds:
  +schema: raw

models:
  salmonrun:
    +materialized: table
    staging:
      +schema: staging
    intermediate:
      +schema: intermediate

on-run-end: "{{ store_functions() }}"
