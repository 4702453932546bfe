models:
  - name: int_chosen_spawners
    description: >
      One row per population and year: the preferred estimate of all spawners.

  - name: int_spawners_candidates
    description: >
      One row per estimate of a river's fish, by any subject, before it is judged.

  - name: int_spawners_input_findings
    description: >
      One row per problem in the inputs of the subjects before this one.

  - name: int_spawners_result_findings
    description: >
      One row per finding about the results of the subjects before this one.

  - name: int_spawners_doubts
    description: >
      One row per season and finding or failed check that may bear on its estimates.

  - name: int_spawners_fits
    description: >
      One row per population and year, with its estimates judged, and the pairs that were compared.
