unit_tests:
  - name: a_year_with_only_a_barrier_count_is_not_paired
    model: redd_calibration_years
    given:
      - input: ref('redd_summary')
        format: csv
        rows: |
          population,year,basis,spawners
          Elk,2020,records,500
          Elk,2021,barrier,40
      - input: ref('redd_seasons')
        rows: []
      - input: ref('int_genetics_preferred_totals')
        format: csv
        rows: |
          population,year,quantity,method,source,origin,sex,age,estimate
          Elk,2020,spawners,gmr_binomial,COLONY,all,all,all,800
          Elk,2021,spawners,gmr_binomial,COLONY,all,all,all,700
      - input: ref('int_live_fits')
        rows: []
      - input: ref('stg_reported_estimates')
        rows: []
      - input: ref('build_settings')
        format: csv
        rows: |
          name,value
          redd.calibrate_on,gmr_binomial
    expect:
      format: csv
      rows: |
        year,source,redd_spawners,genetic_spawners
        2020,COLONY,500,800
