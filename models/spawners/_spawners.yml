models:
  - name: int_chosen_spawners
    description: >
      One row per population and year: the preferred estimate of all spawners.
