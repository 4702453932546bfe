unit_tests:
  - name: each_link_is_a_recapture_and_each_parent_a_unique_one
    model: int_genetics_tallies
    given:
      - input: ref('int_genetics_screened_samples')
        format: csv
        rows: |
          population,year,sample_id,role,is_mark,panel_loci
          Elk,2020,A,spawner,true,12
          Elk,2020,B,spawner,true,12
          Elk,2020,C,spawner,false,12
      - input: ref('pedigree')
        format: csv
        rows: |
          population,year,source,offspring_id,parent_1_id,parent_2_id,parent_1_role,parent_2_role,recaptures,is_counted,exclusion_reason
          Elk,2020,salmonrun,J1,A,x,spawner,unsampled,1,true,
          Elk,2020,salmonrun,J2,A,y,spawner,unsampled,1,true,
          Elk,2020,salmonrun,J3,x,z,unsampled,unsampled,0,true,
          Elk,2020,salmonrun,J4,B,w,spawner,unsampled,1,false,yearling
      - input: ref('gmr_tallies')
        format: csv
        rows: |
          population,year,source,marks,juveniles,recaptures
          Elk,2020,input,99,99,9
      - input: ref('gmr_weekly_tallies')
        rows: []
      - input: ref('gmr_collections')
        rows: []
      - input: ref('parentage')
        rows: []
      - input: ref('int_genetics_panels')
        rows: []
      - input: ref('int_pedigree_links')
        rows: []
      - input: ref('build_settings')
        format: csv
        rows: |
          name,value
          genetics.exclude_below_trap,true
          genetics.infer_pedigree,true
    expect:
      format: csv
      rows: |
        basis,is_used,marks,juveniles,recaptures,unique_parents,unique_recaptures,yearlings
        fish,true,2,3,2,4,1,1
        season_tally,false,99,99,9,,,
