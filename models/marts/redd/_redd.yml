anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &year {name: year, description: "{{ doc('year') }}"}
  - &reach {name: reach, description: The reach or stream. Null where the input names none.}

models:
  - name: redd_survey_counts
    description: One row per population, year, reach and date of a ground survey.
    columns:
      - *population
      - *year
      - *reach
      - {name: surveyed_on, description: Date of the survey.}
      - {name: new_redds, description: Redds seen for the first time. They add up to the distinct redds.}
      - {name: repeat_sightings, description: Sightings of redds that had already been counted.}

  - name: redd_reach_counts
    description: One row per population, year and reach that has survey records.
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
