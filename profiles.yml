salmonrun:
  target: local
  outputs:
    local:
      type: duckdb
      # `salmonrun build` always uses the default, which keeps dbt's parse cache valid.
      path: "{{ env_var('SALMONRUN_DB', 'warehouse.duckdb') }}"
      threads: 1
      config_options:
        # Without this, older DuckDB clients cannot open the file.
        storage_compatibility_version: v1.2.0
        # Most tables are small, and the usual blocks make the file ten times as large.
        default_block_size: 16384
        # Our long columns of text repeat and get a dictionary, so trying this only slows a write.
        disabled_compression_methods: fsst
        autoinstall_known_extensions: false
        # On one thread sums are added in one order, so the same input gives the same last digit.
        threads: 1
