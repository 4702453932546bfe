anchors:
  - &population
    name: population
    data_type: varchar
    description: The river or stock, in your own spelling.
    config: {meta: {required: true, names: population}}
  - &year
    name: year
    data_type: integer
    description: Brood year, in which the juveniles' parents spawned. Fry trapped in spring 2012 are 2011.
    config: {meta: {required: true, min: 1900, max: 2200, aliases: [brood_year]}}
  - &week
    name: week
    data_type: integer
    description: Statistical week. A season may run on from week 52 or 53 to week 1.
    config: {meta: {required: true, min: 1, max: 53, aliases: [stat_week]}}
  - &origin
    name: origin
    data_type: varchar
    description: Hatchery or natural. Fish with no origin count in the total alone.
    config: {meta: {allowed: [hatchery, natural]}}

seeds:
  - name: statistical_weeks
    description: >
      One row per population, brood year and week of the agency's own calendar. A season with no
      rows has weeks from Sunday to Saturday, with 1 January in week 1.
    config: {meta: {subject: trap, key: [population, year, week]}}
    columns:
      - *population
      - *year
      - *week
      - name: starts_on
        data_type: date
        description: First day of the week, which is the day after the last week ended.
        config: {meta: {required: true, aliases: [start_date]}}
      - name: ends_on
        data_type: date
        description: Last day of the week.
        config: {meta: {required: true, aliases: [end_date]}}

  - name: trap_periods
    description: >
      One row per period for which a smolt trap fished, including those in which it caught nothing.
      Hours that no row covers are filled.
    config: {meta: {subject: trap, key: [population, year, period_id], excluded_by: is_used}}
    columns:
      - *population
      - *year
      - name: period_id
        data_type: varchar
        description: Any label that is unique within the season, such as the number of the trap visit.
        config: {meta: {required: true}}
      - name: started_at
        data_type: timestamp
        description: >
          When the trap was set or last emptied, in local time. Empty takes the end of that trap's
          previous period.
      - name: ended_at
        data_type: timestamp
        description: When the trap was emptied, in local time.
        config: {meta: {required: true}}
      - name: trap
        data_type: varchar
        description: >
          Which trap, where several fish side by side and share their efficiency trials. A trap at
          another site needs a population of its own.
      - name: diel
        data_type: varchar
        description: Day or night, where they are fished apart. Empty for a period that spans both.
        config: {meta: {allowed: [day, night]}}
      - name: night_hours
        data_type: double
        description: >
          How much of that date's 24 hours counts as night. Read only where diel is given.
          Empty takes the mean of the week's other rows, or else of the season's, or else 12.
        config: {meta: {min: 1, max: 23, unit: hours}}
      - name: is_used
        data_type: boolean
        description: >
          False where the trap did not fish properly. Its catch is set aside and its hours are filled.
          The row then needs no valid times.
        config: {meta: {default: true}}

  - name: trap_catches
    description: >
      One row per fish, or group of like fish, caught in a fishing period. List only Chinook of the
      brood year.
    config:
      meta:
        subject: trap
        belongs_to: trap_periods
        counted: count
        split_by: [origin]
        split_within: [period_id, trial_id]
        one_or_group: [origin, trial_id]
    columns:
      - *population
      - *year
      - name: period_id
        data_type: varchar
        description: The fishing period, as in trap_periods.
        config: {meta: {required: true}}
      - name: count
        data_type: integer
        description: Fish in this row. It may be empty only where the row describes one fish.
        config: {meta: {default: 1, min: 0, unit: fish}}
      - *origin
      - name: trial_id
        data_type: varchar
        description: >
          The efficiency trial whose mark these fish carry. They count as its recaptures, and not as
          catch. Empty for all other fish.

  - name: trap_tallies
    description: >
      One row per population, brood year, week and origin, for seasons known only as weekly catches.
      A week with no row is taken as not fished, and is filled.
    config:
      meta:
        subject: trap
        key: [population, year, week, origin]
        counted: caught
        counted_by: week
        split_by: [origin]
        split_within: [week]
    columns:
      - *population
      - *year
      - *week
      - *origin
      - name: caught
        data_type: integer
        description: Fish caught, less recaptures from efficiency trials.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: hours_fished
        data_type: double
        description: Hours for which the trap fished. Empty means the whole week.
        config: {meta: {min: 0, unit: hours}}

  - name: trap_trials
    description: >
      One row per release of marked fish above the trap to measure its efficiency, including those
      with no recaptures. Each needs a date or a week.
    config: {meta: {subject: trap, excluded_by: is_used}}
    columns:
      - *population
      - *year
      - name: trial_id
        data_type: varchar
        description: A label that is unique within the season. Needed where trap_catches lists recaptures.
      - name: released_on
        data_type: date
        description: Date of release. The smoothed estimate takes the trial to measure that night.
      - <<: *week
        description: Statistical week of release, where the date is not known.
        config: {meta: {min: 1, max: 53, aliases: [stat_week]}}
      - name: released
        data_type: integer
        description: Marked fish released.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: recaptured
        data_type: integer
        description: Marked fish caught again. Leave it empty where trap_catches lists them.
        config: {meta: {min: 0, unit: fish}}
      - name: is_used
        data_type: boolean
        description: >
          True keeps the trial even if it is far from its neighbours, and false leaves it out. Empty
          lets the rule decide.

  - name: trap_seasons
    description: >
      One row per population and brood year whose migration began before trapping or went on after
      it. The unfished tails fall in a straight line to zero in these weeks.
    config: {meta: {subject: trap, key: [population, year]}}
    columns:
      - *population
      - *year
      - name: migration_start_week
        data_type: integer
        description: The last statistical week with no migrants before the season. The Snohomish uses 1.
        config: {meta: {min: 1, max: 53}}
      - name: migration_end_week
        data_type: integer
        description: The first statistical week with no migrants after the season. The Snohomish uses 30.
        config: {meta: {min: 1, max: 53}}

  - name: river_flows
    description: >
      One row per population and day, from a gauge near the smolt trap. Include the days on which
      the trap did not fish, and leave out those with no reading.
    config: {meta: {subject: trap, key: [population, measured_on]}}
    columns:
      - *population
      - name: measured_on
        data_type: date
        description: The day.
        config: {meta: {required: true, aliases: [date]}}
      - name: flow
        data_type: double
        description: The day's mean discharge, in any one unit. Zero counts as no reading.
        config: {meta: {required: true, min: 0, aliases: [discharge]}}

  - name: reported_outmigrants
    description: >
      One row per population, brood year, week and origin, with an estimate that was made elsewhere
      and is taken as given.
    config:
      meta:
        subject: trap
        key: [population, year, week, origin]
        counted: outmigrants
        counted_by: week
        split_by: [origin]
        split_within: [week]
    columns:
      - *population
      - *year
      - *week
      - *origin
      - name: outmigrants
        data_type: double
        description: Juveniles estimated to have passed the trap in the week.
        config: {meta: {required: true, min: 0, unit: fish}}
