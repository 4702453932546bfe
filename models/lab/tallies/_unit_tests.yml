unit_tests:
  - name: counts_yield_to_a_collections_own_fish_and_know_a_code_for_no_call
    model: int_lab_allele_counts
    given:
      - input: ref('baseline_allele_counts')
        format: csv
        rows: |
          collection,locus,allele,count
          Elk,Ots1,186,10
          Bear,Ots1,0190,7
          Bear,Ots1,194,0
          Bear,Ots1,999,2
          Bear,Indel,-,3
          Bear,Indel,0,1
      - input: ref('int_lab_samples')
        format: csv
        rows: |
          sample_id,role,collection
          A1,baseline,Elk
      - input: ref('stg_genotypes')
        format: csv
        rows: |
          sample_id,locus,allele_1
          A1,Indel,-
      - input: ref('build_settings')
        rows:
          - {name: input.allele_codes, value: "[]"}
          - {name: input.no_call_codes, value: "[]"}
    expect:
      format: csv
      rows: |
        collection,allele,count,is_no_call
        Bear,190,7,false
        Bear,999,2,true
        Bear,-,3,false
        Bear,0,1,true
