anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &year {name: year, description: "{{ doc('year') }}"}
  - &week {name: week, description: Statistical week.}
  - &week_order
    name: week_order
    description: The week's place in its season, from 1. Sort by this, since weeks start again at New Year.
  - &starts_on
    name: starts_on
    description: First day of the week. Null where the season has week numbers and no calendar.
  - &origin {name: origin, description: "{{ doc('origin') }}"}
  - &basis
    name: basis
    description: records for fishing periods and their catches, or tallies for weekly catches.
  - &method {name: method, description: "{{ doc('method') }}"}
  - &share_filled
    name: share_filled
    description: Share of the outmigrants that comes from hours not fished, tails included.

models:
  - name: trap_counts
    description: >
      One row per population, year, week, trap, part of the day and origin in which a trap was set.
      Origin all holds every fish, so do not add across origins.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, week_order, trap, diel, origin]}}
      - accepted_values:
          arguments:
            column_name: diel
            values: [day, night, all]
    columns:
      - *population
      - *year
      - *week
      - *week_order
      - *starts_on
      - name: trap
        description: >
          Which trap, where the input names one. Traps that never fish at the same time share the
          name that sorts first.
      - {name: diel, description: "day or night, or all where the week is not split."}
      - *origin
      - *basis
      - {name: periods, description: Fishing periods used. Zero for weekly tallies.}
      - {name: hours, description: Hours in this part of the week.}
      - {name: hours_fished, description: Hours that the periods used cover.}
      - name: caught
        description: >
          Fish caught in the periods used, less recaptures. It is fractional where a period is split
          between two weeks.
      - {name: caught_set_aside, description: Fish caught in periods whose is_used is false.}

  - name: trap_efficiency
    description: One row per efficiency trial, used or not.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, trial_order]}}
    columns:
      - *population
      - *year
      - {name: trial_order, description: "The trial's place in its season, from 1."}
      - {name: trial_id, description: The trial's label in the input.}
      - {name: released_on, description: Date of release.}
      - *week
      - *week_order
      - {name: released, description: Marked fish released.}
      - {name: recaptured, description: Marked fish caught again.}
      - name: efficiency
        description: Recaptured over released. Null for a trial that was left out before the outlier rule.
      - {name: lower_95, description: Lower exact (Clopper-Pearson) 95% limit of the efficiency.}
      - {name: upper_95, description: Upper exact 95% limit.}
      - {name: is_outlier, description: Whether the trial is far from its neighbours.}
      - {name: is_used, description: Whether the estimates use the trial.}
      - {name: exclusion_reason, description: Why they do not.}
      - {name: input_file, description: The file that the trial came from.}
      - {name: input_line, description: Its line in that file.}

  - name: trap_run_curve
    description: >
      One row per population, year, origin and step of the trap_smoothed estimate, over the weeks
      of trapping. A step is a day from 06:00, or a week where catches and trials have no dates.
      The tails are in weekly_outmigrants alone.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, origin, step_order]}}
    columns:
      - *population
      - *year
      - *origin
      - {name: step_order, description: "The step's place in its season, from 1."}
      - {name: starts_on, description: Its first day. Null where nothing dates the season.}
      - {name: days, description: Its length in days.}
      - *week
      - *week_order
      - {name: outmigrants, description: Juveniles that passed the trap in the step.}
      - {name: lower_95, description: "{{ doc('lower_95') }}"}
      - {name: upper_95, description: "{{ doc('upper_95') }}"}
      - name: curve_outmigrants
        description: What the run curve and the flow give for the step, without its own luck.
      - {name: is_jump, description: "Whether the curve starts afresh here, as at a hatchery release."}
      - name: share_fished
        description: Share of the step's hours that were fished, not counting hours of the clock that never were.
      - {name: share_filled, description: Share of the outmigrants that comes from hours not fished.}
      - {name: efficiency, description: The share of passing fish that the trap would catch.}
      - {name: efficiency_lower_95, description: Its lower 95% limit.}
      - {name: efficiency_upper_95, description: Its upper 95% limit.}
      - {name: flow, description: "The mean of the step's readings in river_flows, if any."}

  - name: trap_summary
    description: One row per population, year, method and origin, for seasons that have catches.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, method, origin]}}
    columns:
      - *population
      - *year
      - *method
      - *origin
      - *basis
      - {name: hours_fished, description: "Hours fished, added over all traps."}
      - {name: caught, description: "Fish caught in the periods used, less recaptures."}
      - {name: caught_set_aside, description: Fish caught in periods whose is_used is false.}
      - {name: trials_used, description: Efficiency trials used.}
      - {name: trials_left_out, description: Trials left out. trap_efficiency says why.}
      - {name: released, description: Marked fish released in the trials used.}
      - {name: recaptured, description: Those of them that were caught again.}
      - {name: efficiency_strata, description: Groups of weeks that have an efficiency of their own. Null for trap_smoothed.}
      - {name: outmigrants, description: "The season's estimate, whose limits are in estimates."}
      - *share_filled
      - {name: share_in_tails, description: Share of the outmigrants in weeks before and after trapping.}

  - name: weekly_outmigrants
    description: >
      One row per population, year, method, origin and week. Filter on one method and one origin
      before adding up.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, method, origin, week_order]}}
    columns:
      - *population
      - *year
      - *method
      - *origin
      - *week
      - *week_order
      - *starts_on
      - {name: ends_on, description: Last day of the week.}
      - {name: outmigrants, description: Juveniles that passed the trap in the week.}
      - name: se
        description: >
          Standard error. Weeks that share an efficiency err together, so their variances do not add
          to the season's. Null for a reported week, or one with no catch.
      - {name: lower_95, description: "{{ doc('lower_95') }}"}
      - {name: upper_95, description: "{{ doc('upper_95') }}"}
      - *share_filled
      - name: efficiency
        description: >
          The efficiency applied: (recaptured + 1) / (released + 1). For trap_smoothed it is the mean
          of the days' efficiencies, weighted by their fish, and null in the tails.
      - {name: efficiency_stratum, description: Weeks with the same number share their trials. Null for trap_smoothed.}
      - name: is_default_method
        description: >
          True for one method in each season: the first of trap_smoothed, trap_stratified and
          reported that has an estimate.

  - name: int_trap_catches
    description: >
      One row per fishing period (or weekly tally), week and origin, with zeros. A period that runs
      into the next week is split between the two by its hours.

  - name: int_trap_trials
    description: >
      One row per efficiency trial, with its recaptures, its week, and any reason not to use it.

  - name: int_trap_weeks
    description: >
      One row per week of each season, unfished weeks and tails included, for each basis that it
      has: its catches (records, or else tallies) and its reported estimates.

  - name: int_trap_fits
    description: >
      One row per population and year: its outmigrants in all, by week and by step of the run curve,
      and the verdict on each trial.

  - name: int_trap_estimates
    description: >
      One row per population, year, method and origin: the season's outmigrants.

  - name: int_trap_calendar_findings
    description: One row per problem in statistical_weeks.

  - name: int_trap_catch_findings
    description: One row per problem in trap_catches.

  - name: int_trap_flow_findings
    description: One row per problem in river_flows.

  - name: int_trap_period_findings
    description: One row per problem in trap_periods.

  - name: int_trap_result_findings
    description: >
      One row per trial that the outlier rule flagged, or reported total that its weeks do not add
      to.

  - name: int_trap_tally_findings
    description: One row per problem in trap_tallies, reported_outmigrants or trap_seasons.

  - name: int_trap_trial_findings
    description: One row per problem in trap_trials.
