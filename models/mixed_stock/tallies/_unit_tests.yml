unit_tests:
  - name: counts_yield_to_a_collections_own_fish
    model: int_mixed_stock_allele_counts
    given:
      - input: ref('baseline_allele_counts')
        format: csv
        rows: |
          collection,locus,allele,count
          Elk,Ots1,186,10
          Bear,Ots1,190,7
          Bear,Ots1,194,0
      - input: ref('baseline_samples')
        format: csv
        rows: |
          sample_id,collection
          A1,Elk
      - input: ref('stg_genotypes')
        format: csv
        rows: |
          sample_id,locus
          A1,Ots1
    expect:
      format: csv
      rows: |
        collection,allele,count
        Bear,190,7
