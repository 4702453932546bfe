seeds:
  - name: gmr_spawner_tallies
    description: >
      One row per population, year, source, origin, sex and age, with the marks of a genetic
      mark-recapture season that has no rows of fish. Count each mark in one row only.
    config:
      meta:
        subject: genetics
        key: [population, year, source, origin, sex, age]
        counted: marks
        split_by: [origin, sex, age]
        split_within: [source]
    columns:
      - name: population
        data_type: varchar
        description: The river or stock, in your own spelling.
        config: {meta: {required: true, names: population}}
      - name: year
        data_type: integer
        description: Spawning year.
        config: {meta: {required: true, min: 1900, max: 2200, aliases: [brood_year]}}
      - name: origin
        data_type: varchar
        description: Where the fish were born. Leave it empty if unknown.
        config: {meta: {allowed: [hatchery, natural]}}
      - name: sex
        data_type: varchar
        description: Their sex. Leave it empty if unknown.
        config: {meta: {allowed: [female, male]}}
      - name: age
        data_type: integer
        description: Their total age. Leave it empty if unknown.
        config: {meta: {min: 0, max: 12, unit: years}}
      - name: marks
        data_type: integer
        description: Genotyped spawners from above the trap.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: offspring
        data_type: integer
        description: >
          Assignments of juveniles to these marks. Give it in all of a source's rows for the
          season, or in none.
        config: {meta: {min: 0}}
      - name: source
        data_type: varchar
        description: Whose parentage the offspring rest on, as gmr_tallies names it.
        config: {meta: {default: input, names: source}}
