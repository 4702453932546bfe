unit_tests:
  - name: a_period_that_is_not_used_adds_no_hours_and_no_catch
    model: trap_counts
    given:
      - input: ref('int_trap_weeks')
        format: csv
        rows: |
          population,year,week,week_order,basis,hours
          Elk,2020,12,1,records,168
      - input: ref('int_trap_catches')
        format: csv
        rows: |
          population,year,week_order,origin,period_id,diel,night_hours,is_used,hours_fished,caught
          Elk,2020,1,all,a,night,6,true,6,40
          Elk,2020,1,all,b,night,6,false,6,7
          Elk,2020,1,all,c,day,6,true,18,2
    expect:
      format: csv
      rows: |
        diel,periods,hours,hours_fished,caught,caught_set_aside
        day,1,126,18,2,0
        night,1,42,6,40,7
