models:
  - name: build_info
    description: One row, which says how and when this warehouse was made.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [product]}}
    columns:
      - name: product
        description: Always salmonrun.
      - name: product_version
        description: The version of salmonrun that built the file.
      - name: format_version
        description: The version of the warehouse's layout.
      - name: built_at_utc
        description: When the build ran, in UTC.
      - name: seed
        description: The seed from which every random stream derives.
      - name: code_hash
        description: SHA-256 of the product's code and the versions of its numerical libraries.
      - name: build_hash
        description: SHA-256 of the code, the libraries' versions, the seed and every input file. Equal hashes mean equal results.
      - name: library_versions
        description: The versions of Python and of the libraries that can change a result. The same seed can give other intervals under another NumPy.

  - name: build_inputs
    description: One row per file of the input folder that this build looked at.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [file]}}
    columns:
      - name: file
        description: Its path within the folder.
      - name: size_bytes
        description: Its size.
      - name: sha256
        description: SHA-256 of its bytes.

  - name: build_settings
    description: One row per setting, with the value that this build used.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [name]}}
    columns:
      - name: name
        description: The setting, as section.name in salmonrun.toml.
      - name: value
        description: Its value as text; lists and tables are JSON.
      - name: is_default
        description: Whether that is the default.

  - name: glossary
    description: >
      One row per method and per quantity that estimates can hold.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [kind, name]}}
      - accepted_values:
          arguments:
            column_name: kind
            values: [method, quantity]
    columns:
      - name: kind
        description: method or quantity.
      - name: name
        description: The name as it stands in estimates.
      - name: label
        description: A short name for figures and reports.
      - name: meaning
        description: What it is.
      - name: preference_rank
        description: A method's place in the default order of preference; 1 is first.
      - name: survey
        description: The survey that a method rests on. Estimates of one survey are not independent.
      - name: assumes
        description: What a method always assumes, and its own data cannot test.
      - name: possible_error
        description: How far off it can be where that does not hold.
      - name: tested_by
        description: The survey design that would test it.

  - name: stg_calendar_weeks
    description: >
      One row per week of each season that has its own calendar or dated fishing periods.

  - name: stg_trap_periods
    description: One row per fishing period, with its start, and whether it has hours to count.

  - name: int_input_headers
    description: >
      One row per file and column that the user's own header gives, with a sentence that names it.

  - name: int_reader_findings
    description: One row per problem that the reader found in the folder's files.

  - name: stg_genotypes
    description: One row per sample and locus with an allele. A half call has its one allele first.

  - name: stg_reported_estimates
    description: One row per figure taken as given, in the shape of a computed estimate.

  - name: stg_rmis_catch_samples
    description: >
      One row per agency, year and sampled stratum, with the expansion that its counts give.

  - name: stg_rmis_recoveries
    description: One row per recovery, with its code repaired and its date at the precision given.
