unit_tests:
  - name: a_redd_counts_once_and_each_reach_numbers_its_own
    model: redd_survey_counts
    given:
      - input: ref('build_settings')
        rows:
          - {name: redd.ids_hold_for, value: season}
      - input: ref('redds')
        format: csv
        rows: |
          population,year,reach,surveyed_on,redd_id,count
          Elk,2020,Upper,2020-10-01,1,1
          Elk,2020,Upper,2020-10-08,1,1
          Elk,2020,Upper,2020-10-08,,3
          Elk,2020,Lower,2020-10-08,1,1
    expect:
      format: csv
      rows: |
        reach,surveyed_on,new_redds,repeat_sightings
        Lower,2020-10-08,1,0
        Upper,2020-10-01,1,0
        Upper,2020-10-08,3,1

  - name: a_reach_gathers_its_surveys_flights_and_barrier
    model: int_redd_tallies
    given:
      - input: ref('redd_survey_counts')
        format: csv
        rows: |
          population,year,reach,new_redds
          Elk,2020,Upper,4
          Elk,2020,Upper,6
      - input: ref('aerial_redd_counts')
        format: csv
        rows: |
          population,year,reach,visible_redds
          Elk,2020,Lower,12
      - input: ref('barrier_counts')
        format: csv
        rows: |
          population,year,reach,fish_passed
          Elk,2020,Upper,50
      - input: ref('reaches')
        format: csv
        rows: |
          population,reach,is_above_trap
          Elk,Upper,true
    expect:
      format: csv
      rows: |
        reach,ground_surveys,ground_redds,flights,fish_passed,is_above_trap
        Upper,2,10,0,50,true
        Lower,0,,1,,
