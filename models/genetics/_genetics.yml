anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &year {name: year, description: "{{ doc('year') }}"}
  - &source {name: source, description: "{{ doc('source') }}"}
  - &caution {name: caution, description: "{{ doc('caution') }}"}

models:
  - name: gmr_weekly_counts
    description: >
      One row per population, year, source and statistical week of juvenile sampling. Juveniles
      without a date share a row with no week.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, week, starts_on]}}
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: week
        description: Statistical week of sampling. Null without a date.
      - name: starts_on
        description: The week's first day, where known.
      - name: ends_on
        description: The week's last day, where known.
      - name: collected
        description: Juveniles sampled.
      - name: genotyped
        description: Those with a usable genotype.
      - name: yearlings
        description: Those left out as yearlings.
      - name: hatchery_juveniles
        description: Those left out as offspring of broodstock.
      - name: juveniles
        description: Those that count.
      - name: captures
        description: Twice the juveniles that count.
      - name: recaptures
        description: Their assignments to marks.
      - name: basis
        description: >
          Where the counts come from: fish or weekly_tallies.

  - name: weekly_genetic_sampling
    description: >
      One row per population, year, source and statistical week, in seasons that have both genetic
      samples and outmigrants by week.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, week, starts_on]}}
    columns:
      - *population
      - *year
      - *source
      - {name: week, description: Statistical week.}
      - {name: starts_on, description: "First day of the week, where it is known."}
      - name: juveniles
        description: Juveniles that count, or those genotyped where a tally gives no more.
      - name: outmigrants
        description: Natural outmigrants, or all where the trap's records do not tell origin.
      - {name: share_of_sample, description: The week's share of the season's juveniles.}
      - {name: share_of_outmigrants, description: The week's share of the season's outmigrants.}

  - name: assumption_checks
    description: One row per population, year, source and check of what genetic mark-recapture assumes.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, check_name]}}
      - accepted_values:
          arguments:
            column_name: outcome
            values: [concern, no_concern, not_testable]
    columns:
      - *population
      - *year
      - *source
      - {name: check_name, description: What is checked.}
      - {name: outcome, description: "concern, no_concern or not_testable."}
      - {name: reading, description: "What was found and what it means, or what the check lacks."}
      - {name: test, description: The statistical test.}
      - {name: statistic, description: The test's statistic. Fisher's test has none.}
      - {name: degrees_of_freedom, description: For a chi-square test.}
      - {name: p_value, description: The chance of so large a departure if the assumption holds.}

  - name: gmr_differences
    description: >
      One row per pair of genetic estimates of spawners above the trap, with Seber's test of their
      difference. The pairs are all those within a season, and each estimate with the previous one
      of its method and source.
    config: {schema: main, access: public}
    data_tests:
      - unique_key:
          arguments:
            columns: [population, year, method, source, other_year, other_method, other_source]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: method
        description: "{{ doc('method') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: estimate
        description: Spawners above the trap.
      - name: se
        description: "{{ doc('se') }}"
      - name: other_year
        description: The year of the estimate that it is compared with.
      - name: other_method
        description: That estimate's method.
      - name: other_source
        description: That estimate's source.
      - name: other_estimate
        description: That estimate.
      - name: other_se
        description: That estimate's standard error.
      - name: difference
        description: estimate less other_estimate.
      - name: difference_se
        description: Its standard error, taking the two as independent.
      - name: z
        description: The difference over its standard error.
      - name: p_value
        description: >
          Two-sided, from the normal distribution. It is too small where a standard error is, as for
          gmr_binomial.
      - name: is_same_season
        description: >
          True where the two share their fish. They are then not independent, and the test misses
          real differences.

  - name: gmr_counts
    description: >
      One row per population, year and source, with the counts that its genetic mark-recapture
      estimates rest on.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source]}}
      - accepted_values:
          arguments:
            column_name: basis
            values: [fish, season_tally, weekly_tallies]
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: marks
        description: Genotyped spawners that pass the screens (M).
      - name: juveniles
        description: Genotyped juveniles that pass the screens (J).
      - name: recaptures
        description: >
          Assignments of those juveniles to marks (R). For our own pedigree these are the links in
          pedigree, and the estimates use recaptures_mean.
      - name: unique_parents
        description: Their distinct parents, sampled or not. Null if any parent is unknown.
      - name: unique_recaptures
        description: Marks with at least one of them as offspring.
      - name: basis
        description: >
          Where the counts come from: fish, season_tally or weekly_tallies.
      - name: captures
        description: Twice the juveniles, after taking off unmarked hatchery juveniles (C).
      - name: unmarked_hatchery_juveniles
        description: Hatchery fish estimated to be among the juveniles, from hatchery_mark_checks.
      - name: unmarked_hatchery_variance
        description: The variance of that estimate.
      - name: yearlings
        description: Genotyped juveniles left out as yearlings. Null if not recorded.
      - name: hatchery_juveniles
        description: Genotyped juveniles left out as offspring of broodstock. Null if not recorded.
      - name: all_juveniles
        description: Juveniles with the yearlings and hatchery juveniles put back.
      - name: all_recaptures
        description: Assignments of all those juveniles to marks.
      - name: recaptures_mean
        description: >
          Mean of recaptures over the posterior draws of our own pedigree, which counts each link by
          its probability. It is the R of that pedigree's binomial estimates.
      - name: recaptures_sd
        description: Standard deviation of recaptures over those draws.
      - name: unique_parents_mean
        description: Mean of unique_parents over the posterior draws of our own pedigree.
      - name: unique_parents_sd
        description: Standard deviation of unique_parents over those draws.
      - name: unique_recaptures_mean
        description: Mean of unique_recaptures over the posterior draws of our own pedigree.
      - name: unique_recaptures_sd
        description: Standard deviation of unique_recaptures over those draws.
      - name: between_chain_cv
        description: How much the hypergeometric estimate varies between our own pedigree's chains.
      - name: has_converged
        description: Whether that is under pedigree.max_between_chain_cv.
      - name: has_spawners_below_trap
        description: Whether any spawner was sampled below the trap.
      - name: caution
        description: What to know about the pedigree and the marks. Its estimates repeat it.
      - name: reason_not_estimable
        description: Why the counts must not be turned into an estimate, if so.

  - name: rarefaction_curves
    description: >
      One row per population, year, source and number of juveniles: one, each 1% of the sample, and
      steps up to three times the sample on which to draw the curves.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, juveniles]}}
    columns:
      - *population
      - *year
      - *source
      - {name: juveniles, description: Size of the subsample.}
      - {name: mean_parents, description: Mean distinct parents in it. Null beyond the whole sample.}
      - {name: resampling_lower_95, description: The 2.5% point of distinct parents in it.}
      - {name: resampling_upper_95, description: The 97.5% point of distinct parents in it.}
      - {name: beverton_holt_parents, description: The Beverton-Holt curve. Null if it has no fit.}
      - {name: hockey_stick_parents, description: The smooth hockey stick. Null if it has no fit.}

  - name: rarefaction_fits
    description: >
      One row per population, year, source and curve fitted to distinct parents against juveniles
      sampled. Chao's estimate of the same asymptote is in estimates.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, method]}}
    columns:
      - *population
      - *year
      - *source
      - {name: method, description: "{{ doc('method') }}"}
      - {name: juveniles, description: Juveniles that count and have both parents named.}
      - {name: unique_parents, description: "Their distinct parents, sampled or inferred."}
      - {name: asymptote, description: "Successful breeders: the mean of the resamples' asymptotes."}
      - name: resampling_lower_95
        description: The 2.5% point of those asymptotes. It shows resampling noise alone.
      - name: resampling_upper_95
        description: The 97.5% point of those asymptotes. It shows resampling noise alone.
      - {name: initial_slope, description: New parents per juvenile where the curve starts.}
      - {name: mean_aicc, description: Mean AICc of the fits. The lower curve of a season fits better.}
      - *caution

  - name: reproductive_success
    description: >
      One row per population, year, source, origin and sex of marks. Marks of unknown origin or sex
      count only where that column is all.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, origin, sex]}}
    columns:
      - *population
      - *year
      - *source
      - {name: origin, description: "{{ doc('origin') }}"}
      - {name: sex, description: "{{ doc('sex') }}"}
      - {name: marks, description: "Genotyped spawners, with offspring or without."}
      - {name: offspring, description: Assignments of juveniles to them.}
      - {name: offspring_per_mark, description: Offspring over marks.}
      - name: relative_success
        description: On hatchery rows, offspring per mark over that of natural marks of the same sex.
      - {name: lower_95, description: Lower 95% limit of relative_success.}
      - {name: upper_95, description: Upper 95% limit of relative_success.}
      - {name: interval_method, description: "{{ doc('interval_method') }}"}
      - *caution

  - name: reproductive_success_effects
    description: >
      One row per population, year, source and term of the negative binomial model of a mark's
      offspring. A term that the data cannot support has no numbers, and caution says why.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, term]}}
    columns:
      - *population
      - *year
      - *source
      - {name: term, description: "origin, sex, fork_length, date or age."}
      - {name: unit, description: "What the coefficient compares, such as male against female or per mm."}
      - {name: coefficient, description: Change in the log of expected offspring.}
      - {name: se, description: Standard error of the coefficient.}
      - {name: z, description: The coefficient over its standard error.}
      - {name: p_value, description: Two-sided p-value for no effect.}
      - {name: rate_ratio, description: "exp(coefficient): the factor by which expected offspring change."}
      - {name: lower_95, description: Lower 95% limit of rate_ratio.}
      - {name: upper_95, description: Upper 95% limit of rate_ratio.}
      - {name: marks, description: Marks in the model.}
      - name: theta
        description: The dispersion of R's glm.nb. Smaller is more variable, and null is Poisson.
      - *caution

  - name: int_genetics_assumption_tallies
    description: >
      One row per season, source, factor and level, with the successes and trials that are compared.

  - name: int_genetics_counts
    description: >
      One row per population, year and source, before the correction for unmarked hatchery fish.

  - name: int_genetics_spawner_tallies
    description: >
      One row per season, source, origin, sex and age of marks. Rows of fish win over tallies.

  - name: int_genetics_tallies
    description: >
      One row per season, source and grain at which its counts are known, and which of them is used.

  - name: int_genetics_effective_breeders
    description: One row per estimate of the effective number of breeders.

  - name: int_genetics_breeder_fits
    description: >
      One row per population, year and source: the rarefaction fits and points, and the spawners'
      success and its effects.

  - name: int_genetics_hatchery_corrections
    description: >
      One row per season and source whose juveniles are corrected for unmarked hatchery fish.

  - name: int_genetics_splits
    description: One row per split of a genetic total, estimate by sex, or hatchery share.

  - name: int_genetics_totals
    description: >
      One row per season, source, method and quantity: the estimates before any split.

  - name: int_genetics_estimates
    description: >
      One row per genetic estimate: totals, their splits, and breeders.

  - name: int_genetics_assumption_findings
    description: >
      One row per assumption in doubt, likely null allele, or tally of marks that goes unused.

  - name: int_genetics_count_findings
    description: One row per warning or note from the choice between tallies.

  - name: int_genetics_spawner_findings
    description: One row per problem in gmr_spawner_tallies.

  - name: int_genetics_tally_findings
    description: One row per problem in the genetic tallies or in hatchery_mark_checks.

  - name: int_genetics_preferred_totals
    description: >
      One row per season and method, with the spawners of the pedigree that would be preferred.
