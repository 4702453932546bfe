anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &origin
    name: origin
    description: all, or natural where most of the population's years count natural-origin fish alone.
  - &age
    name: age
    description: all, or adult where most of the population's years leave out jacks.
  - &calibrated_on
    name: calibrated_on
    description: The chain of series that leads to the reference's scale.
  - &is_simulated
    name: is_simulated
    description: Whether the population comes from salmonrun simulate.
  - &caution {name: caution, description: "{{ doc('caution') }}"}

models:
  - name: calibrated_history
    description: >
      One row per population and year, with its spawners on the scale of the population's soundest
      series. Use it for trends.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
      - accepted_values: {arguments: {column_name: basis, values: [measured, calibrated]}}
    columns:
      - *population
      - {name: year, description: "{{ doc('year') }}"}
      - name: estimate
        description: Spawners on the common scale. Null where there is none; caution says why.
      - name: cv
        description: Its CV. A calibrated year's has the factor's error and the scatter between years.
      - {name: lower_95, description: "{{ doc('lower_95') }}"}
      - {name: upper_95, description: "{{ doc('upper_95') }}"}
      - *origin
      - *age
      - name: basis
        description: measured where the figure stands as it is, and calibrated where it is scaled.
      - {name: method, description: The method of the figure that the year comes from.}
      - {name: source, description: "Its source, or for a stream count what was counted."}
      - {name: given_quantity, description: "Whether that figure is spawners or a spawner_index."}
      - {name: given_estimate, description: That figure before it is scaled.}
      - {name: factor, description: estimate over given_estimate.}
      - *calibrated_on
      - {name: reference, description: The series that sets the population's scale.}
      - name: natural_spawners
        description: The natural-origin part of estimate, where the year has that share.
      - *is_simulated
      - *caution

  - name: method_scales
    description: >
      One row per population and series of spawners or of an index, with its place on the scale of
      calibrated_history.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, quantity, method, source, origin, age]}}
      - accepted_values:
          arguments: {column_name: role, values: [reference, same_scale, calibrated, no_overlap]}
    columns:
      - *population
      - {name: quantity, description: spawners or spawner_index.}
      - {name: method, description: "{{ doc('method') }}"}
      - {name: source, description: "Its source, or for a stream count what was counted."}
      - {name: origin, description: "{{ doc('origin') }}"}
      - {name: age, description: "all, or adult for a series without jacks."}
      - {name: first_year, description: The series' first year.}
      - {name: last_year, description: Its last year.}
      - name: role
        description: >
          reference sets the scale. same_scale is sound, and is not seen to differ. calibrated is
          scaled by its factor. no_overlap cannot be scaled.
      - {name: factor, description: Spawners on the common scale for each unit of the series.}
      - {name: share_seen, description: "One over the factor: the share of the run that it sees."}
      - {name: factor_cv, description: "The factor's CV, which all of the series' years share."}
      - {name: scatter_cv, description: How much the share seen varies from year to year.}
      - *calibrated_on
      - {name: overlap_years, description: The years in which it was compared.}

  - name: brood_table
    description: >
      One row per population and brood year that has spawners in calibrated_history, with the fish
      that the brood gave. Harvest and hatchery broodstock are not added back.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, brood_year]}}
    columns:
      - *population
      - {name: brood_year, description: The year in which the parents spawned.}
      - {name: spawners, description: "The parents, from calibrated_history."}
      - name: recruits
        description: >
          The brood's fish among the spawners of later years. Null until every age that makes up 5%
          of the population's returns is in.
      - {name: is_complete, description: Whether share_returned is at least 0.99.}
      - {name: recruits_per_spawner, description: recruits over spawners.}
      - name: share_returned
        description: The share of the population's usual returns that come at the ages which are in.
      - name: spawners_origin
        description: all, or natural where hatchery fish among the parents are not known.
      - name: recruits_origin
        description: natural, or all where no year of the population has a hatchery share.
      - {name: age, description: "all, or adult where spawners and recruits leave out jacks."}
      - {name: smolts, description: The preferred estimate of the brood's outmigrants.}
      - {name: smolts_origin, description: "natural, or all where their origin was not recorded."}
      - {name: spawners_above_trap, description: "The parents above the trap, where that is known."}
      - name: smolts_per_spawner
        description: smolts over spawners_above_trap, or else over spawners.
      - *is_simulated
      - *caution

  - name: geometric_means
    description: >
      One row per population and five-year band, such as 2010 to 2014, with the geometric mean of
      calibrated_history. A mean needs two years above zero, and leaves zeros out.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, first_year]}}
    columns:
      - *population
      - {name: first_year, description: The band's first year.}
      - {name: last_year, description: Its last year.}
      - *origin
      - *age
      - {name: spawners, description: The geometric mean of the spawners.}
      - {name: years_in_mean, description: The years that it rests on.}
      - {name: zero_years, description: "Years with no spawners, which the mean leaves out."}
      - {name: calibrated_years, description: Years in the mean that are calibrated.}
      - {name: natural_spawners, description: The geometric mean of the natural-origin spawners.}
      - {name: years_in_natural_mean, description: The years that it rests on.}
      - {name: natural_zero_years, description: "Years with none, which that mean leaves out."}
      - *is_simulated

  - name: int_estimates_history_fits
    description: >
      One row per population: its years on one scale, its series, its broods, and the years in which
      history changes scale.
