models:
  - name: published_comparison
    description: >
      One row per figure printed in a report, with ours beside it.
    config: {schema: main, access: public}
    data_tests:
      - unique_key:
          arguments:
            columns: [study, reference, population, year, quantity, method, source, origin, sex, age, statistic]
      - accepted_values:
          arguments:
            column_name: outcome
            values: [reproduced, restated, different, not_computed]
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
        description: >
          Whether ours rounds to the printed figure. Null where we have none, or only restate it.
      - name: reason
        description: Why the figure is not reproduced.
      - name: outcome
        description: >
          reproduced, where ours comes from the report's data and rounds to the printed figure;
          restated, where it matches but is only arithmetic on results that were typed in;
          different; or not_computed.

  - name: int_carcass_figures
    description: One row per figure that a carcass report prints and that estimates does not hold.

  - name: int_genetics_breeder_figures
    description: >
      One row per figure about the marks that the reports print and `estimates` does not hold.

  - name: int_genetics_figures
    description: >
      One row per figure of the genetic reports that is no estimate, such as captures and tests.

  - name: int_redd_figures
    description: One row per figure that a report may print and that is not in estimates.

  - name: int_tags_figures
    description: >
      One row per figure that the driver-stock report prints and `estimates` does not hold.
