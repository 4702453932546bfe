unit_tests:
  - name: recoveries_win_over_tallies_unless_some_are_unexpanded
    model: indicator_tags
    given:
      - input: ref('int_tags_recovery_tallies')
        format: csv
        rows: |
          population,year,age,fishery,tags_unexpanded,expanded_tags
          Elk,2020,4,Troll,0,25
          Elk,2020,4,Net,1,5
      - input: ref('indicator_tallies')
        format: csv
        rows: |
          stock,year,age,fishery,expanded_tags
          Elk,2020,4,Troll,99
          Elk,2020,4,Net,12
      - input: ref('fisheries')
        format: csv
        rows: |
          fishery,year,cwt_sampling_fraction
          Net,2020,0.25
      - input: ref('build_settings')
        format: csv
        rows: |
          name,value
          tags.terminal_sampling_fraction,0.2
    expect:
      format: csv
      rows: |
        fishery,basis,expanded_tags,expanded_tags_variance
        Net,tallies,12,48
        Troll,rmis,25,
