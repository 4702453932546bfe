models:
  - name: basin_shares
    description: >
      One row per row of basin_totals, with the population's preferred spawners as a share of that
      total, which is taken as known.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, basin, age]}}
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: basin
        description: The larger total.
      - name: age
        description: "{{ doc('age') }}"
      - name: total
        description: Fish in the larger total.
      - name: method
        description: "{{ doc('method') }}"
      - name: spawners
        description: The population's preferred estimate.
      - name: share
        description: Spawners over total.
      - name: se
        description: "{{ doc('se') }}"
      - name: lower_95
        description: "{{ doc('lower_95') }}"
      - name: upper_95
        description: "{{ doc('upper_95') }}"
      - name: caution
        description: "{{ doc('caution') }}"

  - name: estimates
    description: >
      One row per population, year, quantity, method, source, origin, sex and age. Methods and
      splits stand side by side, so filter before you add rows up.
    config: {schema: main, access: public}
    data_tests:
      - unique_key:
          arguments:
            columns: [population, year, quantity, method, source, origin, sex, age]
      - accepted_values:
          arguments:
            column_name: origin
            values: [hatchery, natural, all]
      - accepted_values:
          arguments:
            column_name: sex
            values: [female, male, all]
      - accepted_values:
          arguments:
            column_name: cv_verdict
            values: [met, not_met, cannot_judge]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: quantity
        description: "{{ doc('quantity') }}"
      - name: method
        description: "{{ doc('method') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: origin
        description: "{{ doc('origin') }}"
      - name: sex
        description: "{{ doc('sex') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: estimate
        description: "{{ doc('estimate') }}"
      - name: se
        description: "{{ doc('se') }}"
      - name: cv
        description: "{{ doc('cv') }}"
      - name: lower_95
        description: "{{ doc('lower_95') }}"
      - name: upper_95
        description: "{{ doc('upper_95') }}"
      - name: interval_method
        description: "{{ doc('interval_method') }}"
      - name: meets_cv_standard
        description: "{{ doc('meets_cv_standard') }}"
      - name: is_preferred
        description: >
          True for one row of each population, year, quantity, origin, sex and age.
          preference_reason says why.
      - name: caution
        description: "{{ doc('caution') }}"
      - {name: cv_verdict, description: "{{ doc('cv_verdict') }}"}
      - {name: cv_verdict_reason, description: "{{ doc('cv_verdict_reason') }}"}
      - {name: preference_reason, description: "{{ doc('preference_reason') }}"}

  - name: history
    description: >
      One row per population and year, with the preferred estimate of all spawners, or else of the
      terminal run, or else of adults or natural-origin spawners, and its status against the goal.
      Its scale can change with the method; calibrated_history has one scale.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
      - accepted_values:
          arguments:
            column_name: goal_verdict
            values: [met, missed, too_close, cannot_judge]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: quantity
        description: "{{ doc('quantity') }}"
      - name: method
        description: "{{ doc('method') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: estimate
        description: "{{ doc('estimate') }}"
      - name: se
        description: "{{ doc('se') }}"
      - name: cv
        description: "{{ doc('cv') }}"
      - name: lower_95
        description: "{{ doc('lower_95') }}"
      - name: upper_95
        description: "{{ doc('upper_95') }}"
      - name: meets_cv_standard
        description: "{{ doc('meets_cv_standard') }}"
      - name: moving_average
        description: >
          The mean of the estimates in the span of years that ends with this one (five, unless set
          otherwise). Years without an estimate are skipped.
      - name: years_in_average
        description: How many years of that span have an estimate.
      - name: goal
        description: The escapement goal in force, in fish.
      - name: goal_origin
        description: The origin of the fish that count towards the goal.
      - name: goal_age
        description: The age of the fish that count towards the goal.
      - name: goal_estimate
        description: The preferred estimate of the spawners that count towards the goal.
      - name: goal_method
        description: Its method, which for one origin or age may differ from the total's.
      - name: meets_goal
        description: Whether goal_estimate reaches the goal. Null where either is missing.
      - name: is_goal_within_limits
        description: >
          Whether the goal lies within the 95% limits of goal_estimate, which leaves the status
          uncertain.
      - name: hatchery_fraction
        description: The preferred estimate of the hatchery share of spawners.
      - name: outmigrants
        description: The preferred estimate of this brood's outmigrants.
      - name: is_simulated
        description: Whether the population comes from salmonrun simulate.
      - name: caution
        description: "{{ doc('caution') }}"
      - {name: cv_verdict, description: "{{ doc('cv_verdict') }}"}
      - {name: cv_verdict_reason, description: "{{ doc('cv_verdict_reason') }}"}
      - {name: goal_verdict, description: "{{ doc('goal_verdict') }}"}
      - {name: goal_verdict_reason, description: "{{ doc('goal_verdict_reason') }}"}
      - {name: preference_reason, description: "{{ doc('preference_reason') }}"}
      - name: origin
        description: all, or natural where the year has an estimate of natural-origin spawners alone.
      - name: age
        description: all, or adult where the year has only an estimate without jacks.
      - name: changes_scale
        description: >
          Whether the estimate is on another scale than the population's soundest series. Null where
          the overlap does not tell, or there is no estimate.
      - name: scale_caution
        description: How the scale differs, or why that is not known.
      - name: outmigrants_origin
        description: >
          natural or hatchery where the outmigrants are of that origin alone, and all where they are
          of both or their origin was not recorded.
      - name: natural_outmigrants
        description: The preferred estimate of this brood's natural-origin outmigrants.

  - name: verdicts
    description: >
      One row per population and year, with the preferred estimate of the run, and whether it meets
      the CV standard and the escapement goal. These are the leading columns of history.
    config: {schema: main, access: public}
    data_tests:
      - unique_key:
          arguments:
            columns: [population, year]
    columns:
      - {name: population, description: "{{ doc('population') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: cv_verdict, description: "{{ doc('cv_verdict') }}"}
      - {name: goal_verdict, description: "{{ doc('goal_verdict') }}"}
      - {name: quantity, description: "{{ doc('quantity') }}"}
      - {name: estimate, description: "{{ doc('estimate') }}"}
      - {name: lower_95, description: "{{ doc('lower_95') }}"}
      - {name: upper_95, description: "{{ doc('upper_95') }}"}
      - {name: cv, description: "{{ doc('cv') }}"}
      - name: goal
        description: The escapement goal in force.
      - name: goal_estimate
        description: The preferred estimate of the spawners that the goal counts.
      - {name: method, description: "{{ doc('method') }}"}
      - {name: source, description: "{{ doc('source') }}"}
      - {name: cv_verdict_reason, description: "{{ doc('cv_verdict_reason') }}"}
      - {name: goal_verdict_reason, description: "{{ doc('goal_verdict_reason') }}"}
      - {name: preference_reason, description: "{{ doc('preference_reason') }}"}
      - name: is_simulated
        description: Whether the population comes from salmonrun simulate.
      - name: origin
        description: all, or natural where the year has an estimate of natural-origin spawners alone.
      - name: age
        description: all, or adult where the year has only an estimate without jacks.

  - name: estimate_cautions
    description: One row per estimate and caution, with what the caution means for the number.
    config: {schema: main, access: public}
    data_tests:
      - unique_key:
          arguments:
            columns: [population, year, quantity, method, source, origin, sex, age, message]
      - accepted_values:
          arguments:
            column_name: effect
            values: [may_run_high, may_run_low, may_be_biased, interval_too_narrow, note]
    columns:
      - {name: population, description: "{{ doc('population') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: quantity, description: "{{ doc('quantity') }}"}
      - {name: method, description: "{{ doc('method') }}"}
      - {name: source, description: "{{ doc('source') }}"}
      - {name: origin, description: "{{ doc('origin') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: age, description: "{{ doc('age') }}"}
      - name: code
        description: The kind of caution. One that comes from a finding has that finding's check_name.
      - name: effect
        description: >
          may_run_high, may_run_low, may_be_biased (either way), interval_too_narrow, or note, which
          changes no verdict.
      - name: message
        description: The caution in words, as it stands in the caution column of estimates.

  - name: method_agreement
    description: >
      One row per pair of independent estimates of one quantity. Estimates from the same survey are
      not independent, and nor are splits that rest on the same carcasses.
    config: {schema: main, access: public}
    data_tests:
      - unique_key:
          arguments:
            columns:
              [population, year, quantity, origin, sex, age, method, source, other_method, other_source]
    columns:
      - {name: population, description: "{{ doc('population') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: quantity, description: "{{ doc('quantity') }}"}
      - {name: origin, description: "{{ doc('origin') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: age, description: "{{ doc('age') }}"}
      - {name: method, description: "{{ doc('method') }}"}
      - {name: source, description: "{{ doc('source') }}"}
      - name: estimate
        description: The first estimate.
      - name: other_method
        description: The method of the second estimate.
      - name: other_source
        description: Its source.
      - name: other_estimate
        description: The second estimate.
      - name: ratio
        description: The first over the second.
      - name: z
        description: The logarithm of the ratio, over its standard error.
      - name: p_value
        description: The chance of so large a difference if both are sound.
      - name: agrees
        description: Whether p_value is at least 0.05 over the number of other surveys.
      - name: is_best_of_surveys
        description: Whether each is its own survey's best. Such a pair that disagrees is a finding.
      - name: is_error_assumed
        description: Whether one lacks an interval, or has too narrow a one, and was given a CV of 15%.
      - name: has_few_recaptures
        description: Whether one rests on too few recaptures to put the other in doubt.

  - name: findings
    description: >
      One row per problem found in the inputs or met while estimating.
    config: {schema: main, access: public}
    data_tests:
      - accepted_values:
          arguments:
            column_name: severity
            values: [error, warning, note]
    columns:
      - name: severity
        description: error stops a build, warning needs a look, and note says what was done.
      - name: check_name
        description: The check that found it.
      - name: table_name
        description: The input table that it concerns.
      - name: file
        description: The file, and for a workbook the sheet.
      - name: line
        description: The line or row, as an editor or Excel numbers it.
      - name: column_name
        description: The column that it concerns.
      - name: value
        description: The value found.
      - name: message
        description: What is wrong, and what was done or is expected.
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"

  - name: int_estimates
    description: One row per estimate of any subject, with its verdict and its coded cautions.

  - name: int_estimates_input_findings
    description: One row per problem in the tables that belong to no one subject.

  - name: int_estimates_result_findings
    description: >
      One row per row of the user's that has no effect on the preferred estimates or their goals,
      or pair of surveys that disagree.

  - name: int_input_findings
    description: >
      One row per problem in the inputs. This is all that `salmonrun check` builds.

  - name: int_estimates_terminal_runs
    description: >
      One row per estimate of a terminal run, before it is judged.

  - name: int_estimates_tag_doubts
    description: >
      One row per finding that may bear on a terminal run.

  - name: int_estimates_fits
    description: >
      One row per stock and year, with its terminal runs judged, and the pairs that were compared.
