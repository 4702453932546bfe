anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &year {name: year, description: "{{ doc('year') }}"}
  - &source {name: source, description: "{{ doc('source') }}"}
  - &caution {name: caution, description: "{{ doc('caution') }}"}

models:
  - name: rarefaction_fits
    description: >
      One row per population, year, source and curve fitted to distinct parents against juveniles
      sampled. Chao's estimate of the same asymptote is in estimates.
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

  - name: rarefaction_curves
    description: >
      One row per population, year, source and number of juveniles: one, each 1% of the sample, and
      steps up to three times the sample on which to draw the curves.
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

  - name: reproductive_success
    description: >
      One row per population, year, source, origin and sex of marks. Marks of unknown origin or sex
      count only where that column is all.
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

  - name: assumption_checks
    description: One row per population, year, source and check of what genetic mark-recapture assumes.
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

  - name: genotyping_success
    description: >
      One row per population, year, role, factor and level. Each factor holds all the samples, so do
      not add across factors. Duplicates and other species are left out.
    columns:
      - *population
      - *year
      - {name: role, description: "spawner, broodstock or juvenile."}
      - {name: factor, description: "all, reach, origin, sex or tissue."}
      - {name: level, description: The factor's value. Null for samples that lack it.}
      - {name: analysed, description: "Samples listed, or those that a collection sent to the lab."}
      - {name: genotyped, description: Those typed at enough loci.}
      - {name: share_genotyped, description: Genotyped over analysed.}

  - name: weekly_genetic_sampling
    description: >
      One row per population, year, source and statistical week, in seasons that have both genetic
      samples and outmigrants by week.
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
