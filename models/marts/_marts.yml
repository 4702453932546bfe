models:
  - name: estimates
    description: >
      One row per population, year, quantity, method, source, origin, sex and age. Methods and
      splits stand side by side, so filter before you add rows up.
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
          True for one row of each population, year, quantity, origin, sex and age. A row with a
          number comes first, then your choice in preferred_methods, then the glossary's order of
          methods, then the sources salmonrun, COLONY, FRANz and the rest by name.
      - name: caution
        description: "{{ doc('caution') }}"

  - name: history
    description: >
      One row per population and year, with the preferred estimate of all spawners, or else of the
      terminal run, and its status against the goal.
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

  - name: findings
    description: >
      One row per problem found in the inputs or met while estimating.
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

  - name: published_comparison
    description: >
      One row per figure printed in a report, with ours beside it.
    columns:
      - name: study
        description: The report.
      - name: reference
        description: Where in the report the figure stands.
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
      - name: statistic
        description: Which number it is, such as estimate, variance or lower_95.
      - name: printed
        description: The figure as printed. Shares and CVs are fractions.
      - name: ours
        description: Our figure. Null where its inputs are not printed.
      - name: difference
        description: Ours less the printed figure.
      - name: is_reproduced
        description: Whether ours rounds to the printed figure. Null where we have none.
      - name: reason
        description: Why ours differs or is missing.

  - name: glossary
    description: >
      One row per method and per quantity that estimates can hold.
    columns:
      - name: kind
        description: method or quantity.
      - name: name
        description: The name as it stands in estimates.
      - name: label
        description: A short name for figures and reports.
      - name: meaning
        description: What it is.
      - name: preference_rank
        description: A method's place in the default order of preference; 1 is first.
