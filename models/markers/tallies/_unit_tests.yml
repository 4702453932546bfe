unit_tests:
  - name: spawners_are_split_by_origin_only_where_both_are_known
    model: int_markers_collection_samples
    given:
      - input: ref('int_genetics_screened_samples')
        format: csv
        rows: |
          population,year,sample_id,role,origin,exclusion_reason
          Elk,2020,A,spawner,natural,
          Elk,2020,B,spawner,hatchery,
          Elk,2021,C,spawner,natural,
          Elk,2021,D,spawner,hatchery,duplicate
      - input: ref('baseline_samples')
        rows: []
    expect:
      format: csv
      rows: |
        year,collection,sample_id
        2020,spawners,A
        2020,spawners,B
        2020,natural spawners,A
        2020,hatchery spawners,B
        2021,spawners,C
