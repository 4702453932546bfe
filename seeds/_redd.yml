anchors:
  - &population
    name: population
    data_type: varchar
    description: The river or stock, in your own spelling.
    config: {meta: {required: true, names: population}}
  - &year
    name: year
    data_type: integer
    description: Spawning year.
    config: {meta: {required: true, min: 1900, max: 2200}}

seeds:
  - name: redds
    description: >
      One row per sighting of a redd on a ground survey, or per count of new redds. A redd that is
      seen on several visits counts once.
    config:
      meta:
        subject: redd
        counted: count
        counted_by: surveyed_on
        split_by: [reach]
        split_within: [surveyed_on]
        one_if_given: [redd_id]
    columns:
      - *population
      - *year
      - name: surveyed_on
        data_type: date
        description: Date of the survey.
        config: {meta: {required: true}}
      - name: redd_id
        data_type: varchar
        description: The redd's flag or number. Empty means that the row counts redds not seen before.
      - name: count
        data_type: integer
        description: >
          New redds in a row that has no redd_id. Zero records a survey that found none, and an
          empty cell a reach that was not surveyed.
        config: {meta: {default: 1, min: 0, unit: redds}}
      - name: reach
        data_type: varchar
        description: The reach or stream. The reaches table says whether it is above the smolt trap.
        config: {meta: {names: reach}}

  - name: aerial_redd_counts
    description: >
      One row per reach and flight, with all redds that could be seen, old and new. Include flights
      that saw none.
    config:
      meta:
        subject: redd
        key: [population, year, reach, surveyed_on]
        counted: visible_redds
        counted_by: surveyed_on
        split_by: [reach]
        split_within: [surveyed_on]
    columns:
      - *population
      - *year
      - name: reach
        data_type: varchar
        description: The reach or stream that was flown.
        config: {meta: {required: true, names: reach}}
      - name: surveyed_on
        data_type: date
        description: Date of the flight.
        config: {meta: {required: true}}
      - name: visible_redds
        data_type: integer
        description: Redds visible on this flight.
        config: {meta: {required: true, min: 0, unit: redds}}

  - name: barrier_counts
    description: >
      One row per count of adults passed above a falls, weir or dam, by day or by season. They are
      added to the spawners that redds account for.
    config:
      meta:
        subject: redd
        counted: fish_passed
        counted_by: passed_on
        split_by: [reach]
        split_within: [passed_on]
    columns:
      - *population
      - *year
      - name: reach
        data_type: varchar
        description: The reach above the barrier. Any redds counted in it are not expanded as well.
        config: {meta: {required: true, names: reach}}
      - name: passed_on
        data_type: date
        description: Date of the count. Empty for a season's total.
      - name: fish_passed
        data_type: integer
        description: Adults passed upstream.
        config: {meta: {required: true, min: 0, unit: fish}}

  - name: redd_seasons
    description: >
      One row per population and year, with its totals where there are no survey records, and the
      factors that turn its redds into spawners.
    config: {meta: {subject: redd, key: [population, year]}}
    columns:
      - *population
      - *year
      - name: redds
        data_type: double
        description: Redds in the whole population.
        config: {meta: {min: 0, unit: redds}}
      - name: redds_above_trap
        data_type: double
        description: Those of the redds that were above the smolt trap.
        config: {meta: {min: 0, unit: redds}}
      - name: spawners
        data_type: double
        description: The agency's redd-based estimate, with any fish passed above barriers.
        config: {meta: {min: 0, unit: fish, aliases: [redd_based_estimate]}}
      - name: spawners_above_trap
        data_type: double
        description: The part of that estimate that was above the smolt trap.
        config: {meta: {min: 0, unit: fish}}
      - name: spawners_per_redd
        data_type: double
        description: Spawners of both sexes for each redd. Empty takes the setting of the same name.
        config: {meta: {min: 0.1, max: 20}}
      - name: spawners_per_redd_se
        data_type: double
        description: Its standard error. Without one, the redd count has no interval.
        config: {meta: {min: 0, max: 20}}
      - name: redd_life_days
        data_type: double
        description: Mean time for which a redd can be seen from the air. Empty takes the setting.
        config: {meta: {min: 1, max: 365, unit: days}}
      - name: redd_life_se_days
        data_type: double
        description: Its standard error, which an interval needs where there are aerial counts.
        config: {meta: {min: 0, max: 365, unit: days}}
      - name: is_used_in_calibration
        data_type: boolean
        description: False leaves the year out of the calibration that is applied to redd-only years.
        config: {meta: {default: true}}
