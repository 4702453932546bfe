models:
  - name: driver_stock_fisheries
    description: One row per driver stock, year and fishery, with what the estimator knows of it.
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

  - name: tag_ratios
    description: >
      One row per driver stock, year and age, with the tags and mark rate behind its terminal run.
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

  - name: marked_fractions
    description: >
      One row per driver stock, year and fishery, and one for all fisheries, with the marked share
      of the stock's fish beside that of its hatchery releases.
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

  - name: age_distributions
    description: One row per driver stock, year, distribution, origin, basis and age.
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

  - name: age_diagnostics
    description: >
      One row per driver stock, year, origin and basis, testing whether the indicator is caught and
      matures like the stock.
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

  - name: terminal_run_comparisons
    description: >
      One row per driver-stock figure that has an independent one: a reported terminal run, or an
      age's share in field samples.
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
