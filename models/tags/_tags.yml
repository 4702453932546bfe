models:
  - name: driver_stock_fisheries
    description: One row per driver stock, year and fishery, with what the estimator knows of it.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, fishery]}}
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: fishery
        description: The ocean fishery.
      - name: harvest
        description: Landed catch of all stocks.
      - name: harvest_variance
        description: Its variance, which is zero for a count.
      - name: proportion
        description: The stock's share of the catch, before adjustment.
      - name: sd
        description: Standard deviation of that share.
      - name: misclassification_factor
        description: The adjusted share over the unadjusted one.
      - name: sample_size
        description: Fish in the mixed stock analysis.
      - name: aged_fish
        description: Sampled fish that were assigned to the stock and aged.
      - name: exclusion_reason
        description: >
          Why the fishery's catch and tags are left out of the terminal run. Null where they are
          used.
      - name: caution
        description: What to know of the mixed stock analysis.

  - name: indicator_tags
    description: >
      One row per driver stock, year, age and fishery or terminal area, with its indicators' tags.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, age, fishery, terminal_area]}}
      - accepted_values:
          arguments:
            column_name: basis
            values: [rmis, tallies]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: age
        description: >
          Total age: the year less the brood year.
      - name: fishery
        description: The ocean fishery. Null for a terminal area.
      - name: terminal_area
        description: The terminal area. Null for a fishery.
      - name: tags_recovered
        description: >
          Tags recovered. For tallies it is expanded tags times the sampling fraction, where one is
          given.
      - name: tags_unexpanded
        description: Recovered tags that have no expansion.
      - name: expanded_tags
        description: Tagged fish that the other recoveries stand for.
      - name: expanded_tags_variance
        description: Their sampling variance. Null where a sampling fraction is missing.
      - name: se_from_escapement
        description: Their further standard error from an estimated escapement, which all ages share.
      - name: basis
        description: >
          rmis where it is summed from recoveries, tallies where it is from indicator_tallies.

  - name: marked_fractions
    description: >
      One row per driver stock, year and fishery, and one for all fisheries, with the marked share
      of the stock's fish beside that of its hatchery releases.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, fishery]}}
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: fishery
        description: The ocean fishery, or all.
      - name: catch
        description: >
          Harvest times the stock's unadjusted proportion. It weights the row for all fisheries.
      - name: sampled
        description: Aged fish of the stock whose mark is known.
      - name: marked
        description: Those with a mark.
      - name: marked_fraction
        description: The marked share of the catch.
      - name: release_mark_rate
        description: >
          The marked share that the catch would have if it were all hatchery fish of these ages.
      - name: exceeds_release_rate
        description: >
          Whether the catch is marked more often than that, which leaves no room for natural fish.

  - name: tag_ratios
    description: >
      One row per driver stock, year and age, with the tags and mark rate behind its terminal run.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, age]}}
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: age
        description: >
          Total age: the year less the brood year.
      - name: brood_year
        description: Year in which the parents spawned.
      - name: fishery_tags
        description: Expanded indicator tags in the fisheries that the estimator uses.
      - name: fishery_tags_variance
        description: Their variance. Null where a sampling fraction is missing.
      - name: fishery_tags_recovered
        description: The tags recovered behind them. Null where that is not known.
      - name: fishery_tags_unexpanded
        description: Those among them that have no expansion and are left out.
      - name: terminal_tags
        description: Expanded indicator tags in the terminal areas.
      - name: terminal_tags_variance
        description: Their variance. Null where a sampling fraction is missing.
      - name: terminal_tags_recovered
        description: The tags recovered behind them. Null where that is not known.
      - name: terminal_tags_unexpanded
        description: Those among them that have no expansion and are left out.
      - name: tag_ratio
        description: Terminal tags for each tag in the fisheries.
      - name: mark_rate
        description: Marked share of the brood's hatchery releases.

  - name: tag_recoveries
    description: One row per RMIS recovery, with its release, area and expansion.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [input_file, input_line]}}
      - accepted_values:
          arguments:
            column_name: expansion_basis
            values: [reported, catch_sample, escapement, pass_through]
    columns:
      - name: reporting_agency
        description: The agency that reported it.
      - name: year
        description: Run year.
      - name: recovery_id
        description: The agency's id for it, which need not be unique.
      - name: recovery_date
        description: >
          Day of recovery, as precise as it was given: 2011-07-04, 2011-07 or 2011.
      - name: rmis_fishery
        description: RMIS fishery code.
      - name: rmis_location
        description: RMIS location code, with single spaces.
      - name: fishery
        description: Your ocean fishery, by recovery_areas.
      - name: terminal_area
        description: Your terminal area, by recovery_areas.
      - name: sample_type
        description: RMIS sample type.
      - name: tag_status
        description: RMIS tag status, where 1 is a tag that was read.
      - name: tag_code
        description: The code, with a lost leading zero put back. Null unless the tag was read.
      - name: hatchery
        description: The hatchery of its release. Null where the code joins no release.
      - name: brood_year
        description: Year in which the parents spawned.
      - name: age
        description: >
          Total age: the year less the brood year.
      - name: expansion
        description: >
          Tagged fish that it stands for, allowing for sampling and for lost or unread tags. Null
          where the tag was not read or nothing gives an expansion.
      - name: expansion_basis
        description: reported, catch_sample, escapement or pass_through.
      - name: escapement_cv
        description: The CV of the escapement, where an estimated one supplied the expansion.
      - name: production_multiplier
        description: >
          Fish released for each tagged one, or for each tagged and clipped one where detection was
          visual.
      - name: hatchery_fish
        description: Expansion times multiplier, and zero for a wild group.
      - name: input_file
        description: The input file that holds the row.
      - name: input_line
        description: Its line in that file.

  - name: hatchery_contributions
    description: >
      One row per population, year, hatchery, brood year and tag code read from carcasses. Sums have
      all in place of a label, so filter before you add.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, hatchery, brood_year, tag_code]}}
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: hatchery
        description: The hatchery, or all.
      - name: brood_year
        description: The brood year as text, or all.
      - name: tag_code
        description: The code, or all.
      - name: tags_read
        description: Tags read from the clipped carcasses that were examined.
      - name: carcasses
        description: Hatchery fish, tagged or not, among the carcasses examined.
      - name: fraction
        description: Their share of those carcasses.
      - name: fraction_se
        description: Its standard error.
      - name: spawners
        description: That share of the preferred estimate of spawners.
      - name: se
        description: Standard error of the spawners.
      - name: lower_95
        description: "{{ doc('lower_95') }}"
      - name: upper_95
        description: "{{ doc('upper_95') }}"
      - name: interval_method
        description: "{{ doc('interval_method') }}"
      - name: escapement_method
        description: The method of that preferred estimate.
      - name: caution
        description: "{{ doc('caution') }}"

  - name: age_diagnostics
    description: >
      One row per driver stock, year, origin and basis, testing whether the indicator is caught and
      matures like the stock.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, origin, basis]}}
      - accepted_values:
          arguments:
            column_name: basis
            values: [counts, reported]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: origin
        description: "{{ doc('origin') }}"
      - name: basis
        description: >
          counts where the distributions are computed here as far as they can be, reported where
          they are as given.
      - name: younger_age
        description: The younger of the two ages compared.
      - name: older_age
        description: The older one.
      - name: projected_fraction
        description: >
          The younger age's share of the two in the indicator's catch, if the indicator behaves like
          the stock.
      - name: observed_fraction
        description: That share as observed.
      - name: difference
        description: Observed less projected.
      - name: difference_se
        description: Its standard error. Null where a sample size is missing.
      - name: lower_95
        description: Lower 95% limit of the difference.
      - name: upper_95
        description: Upper 95% limit of the difference.
      - name: p_value
        description: Two-sided test of no difference, on the log odds.
      - name: caution
        description: "{{ doc('caution') }}"

  - name: age_distributions
    description: One row per driver stock, year, distribution, origin, basis and age.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, distribution, origin, basis, age]}}
      - accepted_values:
          arguments:
            column_name: distribution
            values: [driver_catch, driver_terminal, indicator_catch, indicator_terminal]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: distribution
        description: driver_catch, driver_terminal, indicator_catch or indicator_terminal.
      - name: origin
        description: "{{ doc('origin') }}"
      - name: basis
        description: >
          counts where it is computed here, reported where it is from reported_age_distributions.
      - name: age
        description: >
          Total age: the year less the brood year.
      - name: proportion
        description: The age's share of the fish.
      - name: se
        description: Its standard error. Null where a sample size is missing.

  - name: terminal_run_comparisons
    description: >
      One row per driver-stock figure that has an independent one: a reported terminal run, or an
      age's share in field samples.
    config: {schema: main, access: public}
    data_tests:
      - unique_key:
          arguments:
            columns: [population, year, quantity, origin, age, independent_source]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: quantity
        description: >
          terminal_run, or age_fraction for an age's share of the ages that could be estimated.
      - name: origin
        description: "{{ doc('origin') }}"
      - name: age
        description: "{{ doc('age') }}"
      - name: estimate
        description: The figure by the driver-stock method.
      - name: se
        description: Its standard error, with the shared ratio.
      - name: independent_source
        description: Where the other figure comes from.
      - name: independent_estimate
        description: The other figure.
      - name: independent_se
        description: Its standard error, where known.
      - name: difference
        description: Estimate less independent estimate.
      - name: relative_difference
        description: That difference over the independent estimate.
      - name: caution
        description: "{{ doc('caution') }}"

  - name: int_tags_mapped_recoveries
    description: >
      One row per recovery, with its release and the fishery or terminal area that it belongs to.

  - name: int_tags_recovery_tallies
    description: >
      One row per driver stock, year, age and fishery or terminal area with its indicators'
      recoveries.

  - name: int_tags_fits
    description: >
      One row per driver stock and year: its terminal runs, age distributions, diagnostics and age
      comparisons.

  - name: int_tags_estimates
    description: One row per driver stock, year, method, origin and age.

  - name: int_tags_age_findings
    description: One row per problem in terminal_age_samples or reported_age_distributions.

  - name: int_tags_area_findings
    description: One row per problem in recovery_areas, indicator_tallies or terminal_escapements.

  - name: int_tags_result_findings
    description: One row per problem that shows only once tags are expanded or runs are estimated.

  - name: int_tags_rmis_findings
    description: One row per problem in the RMIS files and in the tag codes that point at them.
