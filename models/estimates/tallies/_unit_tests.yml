unit_tests:
  - name: a_doubt_about_spawners_reaches_the_stock_whose_tags_they_expand
    model: int_estimates_tag_doubts
    given:
      - {input: "ref('int_tags_age_findings')", rows: []}
      - {input: "ref('int_tags_area_findings')", rows: []}
      - {input: "ref('int_tags_rmis_findings')", rows: []}
      - {input: "ref('int_tags_result_findings')", rows: []}
      - {input: "ref('int_releases_stock_findings')", rows: []}
      - {input: "ref('int_reader_findings')", rows: []}
      - {input: "ref('int_tags_estimates')", format: sql, rows: "select 'Coast' as population"}
      - input: ref('indicator_tag_codes')
        rows: [{stock: Coast, tag_code: "220034"}, {stock: Other, tag_code: "220035"}]
      - input: ref('terminal_escapements')
        rows: [{terminal_area: Bear, year: 2020}]
      - input: ref('tag_recoveries')
        rows:
          - {tag_code: "220034", terminal_area: Elk, year: 2020, expansion_basis: escapement}
          - {tag_code: "220035", terminal_area: Elk, year: 2020, expansion_basis: reported}
          - {tag_code: "220035", terminal_area: Bear, year: 2020, expansion_basis: escapement}
      - input: ref('int_chosen_spawners')
        format: sql
        rows: |
          select unnest(['Elk', 'Bear']) as population, 2020 as year, [
              {'code': 'a', 'effect': 'may_run_low', 'message': 'Low.'},
              {'code': 'b', 'effect': 'note', 'message': 'Noted.'}
          ] as cautions
    expect:
      rows: [{population: Coast, year: 2020, check_name: escapement_in_doubt}]
