unit_tests:
  - name: a_blank_is_no_zero_and_parts_neighbours
    model: int_live_shifts
    given:
      - input: ref('passage_counts')
        format: csv
        rows: |
          population,year,started_at,minutes_counted,count
          Elk,2020,2020-07-01 00:00,20,10
          Elk,2020,2020-07-01 01:00,20,30
          Elk,2020,2020-07-01 02:00,20,
          Elk,2020,2020-07-01 03:00,20,-2
          Elk,2020,2020-07-01 08:00,20,0
          Elk,2020,2020-07-02 00:00,,50
          Elk,2020,2020-07-03 00:00,,
      - input: ref('build_settings')
        format: csv
        rows: |
          name,value
          live.shifts_a_day,3
    expect:
      format: csv
      rows: |
        day,shift,minutes,fish,squared_steps
        2020-07-01,1,60,38,1
        2020-07-01,2,20,0,0
        2020-07-02,,1440,50,
        2020-07-03,,0,,

  - name: every_fish_keeps_its_row_and_a_tag_is_recaptured_once
    model: live_tagging_fish
    given:
      - input: ref('live_captures')
        format: csv
        rows: |
          population,year,event,tag_id,fate,fork_length_mm,input_line
          Elk,2020,1,a1,,700,2
          Elk,2020,1,A2,brood,710,3
          Elk,2020,2,A1,,720,4
          Elk,2020,2,A1,,720,5
          Elk,2020,2,Lost,,730,6
          Elk,2020,2,B9,,740,7
          Elk,2020,2,,,750,8
    expect:
      format: csv
      rows: |
        input_line,status,length_at_marking_mm
        2,marked,
        3,removed,
        4,recaptured,700
        5,seen_again,700
        6,tag_lost,
        7,tag_unknown,
        8,unmarked,
