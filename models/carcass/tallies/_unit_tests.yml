unit_tests:
  - name: rows_of_fish_win_over_a_stated_total_and_that_over_weeks
    model: carcass_counts
    given:
      - input: ref('int_carcass_weekly_tallies')
        format: csv
        rows: |
          population,year,counted_from
          Elk,2021,carcass_weekly_tallies
          Elk,2022,carcass_weekly_tallies
      - input: ref('carcass_weeks')
        format: csv
        rows: |
          population,year,week,tagged,captured,recovered
          Elk,2020,40,10,30,0
          Elk,2020,41,5,20,4
          Elk,2021,40,1,2,0
          Elk,2022,40,8,16,2
      - input: ref('carcass_tallies')
        format: csv
        rows: |
          population,year,tagged,captured,recovered
          Elk,2020,99,999,9
          Elk,2021,20,80,10
    expect:
      format: csv
      rows: |
        year,counted_from,tagged,captured,recovered,examined
        2020,carcasses,15,50,4,39
        2021,carcass_tallies,20,80,10,70
        2022,carcass_weekly_tallies,8,16,2,10

  - name: a_missed_week_is_unknown_and_not_zero
    model: carcass_weeks
    given:
      - input: ref('int_carcass_records')
        rows: []
      - input: ref('int_carcass_weekly_tallies')
        format: csv
        rows: |
          population,year,week,captured,tagged
          Elk,2020,40,30,10
          Elk,2020,42,20,5
      - input: ref('carcass_recovery_matrix')
        format: csv
        rows: |
          population,year,tag_week,recovery_week,recovered,resighted,chopped
          Elk,2020,40,42,4,4,3
    expect:
      format: csv
      rows: |
        week,is_surveyed,captured,tagged,recovered,released
        40,true,30,10,0,10
        41,false,,,,
        42,true,20,5,4,6

  - name: a_carcass_seen_twice_is_one_recovery_and_two_resightings
    model: carcass_recovery_matrix
    given:
      - input: ref('carcasses')
        format: csv
        rows: |
          population,year
          Elk,2020
      - input: ref('carcass_weekly_recoveries')
        format: csv
        rows: |
          population,year,tag_week,recovery_week,recovered
          Elk,2020,40,41,99
      - input: ref('carcass_sightings')
        format: csv
        rows: |
          population,year,tag_week,last_seen_week,week,is_first_recovery,is_counted,is_resighting,is_chopped
          Elk,2020,40,40,41,true,true,true,false
          Elk,2020,40,41,42,false,true,true,true
    expect:
      format: csv
      rows: |
        tag_week,recovery_week,recovered,resighted,chopped
        40,41,1,1,0
        41,42,0,1,1
