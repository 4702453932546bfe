anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &year {name: year, description: "{{ doc('year') }}"}
  - &reach {name: reach, description: The reach or stream. Null where the input names none.}

models:
  - name: redd_survey_counts
    description: One row per population, year, reach and date of a ground survey.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, reach, surveyed_on]}}
    columns:
      - *population
      - *year
      - *reach
      - {name: surveyed_on, description: Date of the survey.}
      - {name: new_redds, description: Redds seen for the first time. They add up to the distinct redds.}
      - {name: repeat_sightings, description: Sightings of redds that had already been counted.}

  - name: redd_reach_counts
    description: One row per population, year and reach that has survey records.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, reach]}}
      - accepted_values:
          arguments:
            column_name: basis
            values: [barrier, ground, aerial]
    columns:
      - *population
      - *year
      - *reach
      - {name: is_above_trap, description: Whether the reach is above the smolt trap. Null counts as above.}
      - {name: ground_surveys, description: Dates that have a row in redds.}
      - {name: ground_redds, description: Distinct redds found on the ground.}
      - {name: flights, description: Aerial counts made.}
      - {name: aerial_redds, description: Redds by area under the curve.}
      - {name: fish_passed, description: Adults passed above a barrier into the reach.}
      - {name: basis, description: "Which count is used: barrier, or else ground, or else aerial."}
      - {name: redds, description: The redds that are expanded. Null above a barrier.}
      - {name: spawners, description: "Redds times spawners per redd, or the fish passed."}
      - {name: caution, description: "{{ doc('caution') }}"}

  - name: redd_summary
    description: One row per population and year that has a redd-based estimate.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
      - accepted_values:
          arguments:
            column_name: basis
            values: [records, stated_spawners, stated_redds, barrier]
    columns:
      - *population
      - *year
      - name: basis
        description: >
          What the estimate rests on: records, or else stated_spawners, or else stated_redds, or
          barrier where there are only fish passed.
      - {name: redds, description: "Redds in all reaches, other than those above a barrier count."}
      - {name: spawners_per_redd, description: The factor applied. Null where spawners were stated.}
      - {name: fish_passed, description: Adults in barrier_counts.}
      - {name: spawners, description: The redd-based estimate.}
      - {name: spawners_above_trap, description: Its part above the smolt trap. Null where that is not known.}
      - {name: share_above_trap, description: The share by which genetic estimates are expanded.}

  - name: int_redd_tallies
    description: >
      One row per population, year and reach that has ground surveys, flights or fish passed into
      it.

  - name: int_redd_fits
    description: >
      One row per population and year: redds and spawners by reach and in all, and the redd_count
      estimates.

  - name: int_redd_estimates
    description: >
      One row per population, year, quantity and method: spawners from redds.

  - name: int_redd_share_above_trap
    description: >
      One row per population and year whose share of spawners above the smolt trap is known. The
      variance is binomial, on the number of redds (Seamons et al. 2013, equations 15 and 17).

  - name: int_redd_input_findings
    description: One row per problem in the redd tables.

  - name: int_redd_result_findings
    description: One row per stated total that survey records contradict.
