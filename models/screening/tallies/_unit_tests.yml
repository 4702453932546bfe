unit_tests:
  - name: a_panel_is_the_loci_that_most_fish_of_both_generations_have
    model: int_genetics_loci
    given:
      - input: ref('genetic_samples')
        format: csv
        rows: |
          sample_id,population,year,role
          A1,Elk,2020,spawner
          J1,Elk,2020,juvenile
          J2,Elk,2020,juvenile
          J3,Elk,2020,juvenile
      - input: ref('int_lab_calls')
        format: csv
        rows: |
          sample_id,locus,allele_1,allele_2
          A1,Usual,A,G
          A1,Rerun,A,G
          J1,Usual,A,A
          J2,Usual,A,G
          J3,Usual,G,G
          J1,Rerun,A,G
          J2,Rerun,A,
      - input: ref('int_lab_miscodings')
        rows: []
    expect:
      format: csv
      rows: |
        locus,is_shared
        Usual,true
        Rerun,false
