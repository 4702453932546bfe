models:
  - name: pedigree
    description: >
      One row per population, year, source and juvenile with a usable genotype, with its two
      parents. The two slots are not sexes.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: offspring_id
        description: The juvenile's sample_id.
      - name: parent_1_id
        description: >
          A sample_id, or the label of an unsampled parent within this season and source. Null if
          unknown.
      - name: parent_2_id
        description: The same for the second parent.
      - name: parent_1_probability
        description: The source's probability for the first parent, where it gives one.
      - name: parent_2_probability
        description: The same for the second parent.
      - name: parent_1_role
        description: >
          spawner (a mark), broodstock, unsampled, excluded (a sample that is no mark of this
          season), or rejected (by the mismatch rule). Null if unknown.
      - name: parent_2_role
        description: The same for the second parent.
      - name: parent_1_loci_compared
        description: Loci called in both the juvenile and a sampled first parent.
      - name: parent_2_loci_compared
        description: The same for the second parent.
      - name: parent_1_mismatches
        description: Those of the loci compared at which the two share no allele.
      - name: parent_2_mismatches
        description: The same for the second parent.
      - name: week
        description: Statistical week of sampling. Null without a date.
      - name: recaptures
        description: >
          How many of its parents are marks: 0, 1 or 2.
      - name: exclusion_reason
        description: yearling or hatchery_juvenile. Null for a juvenile that counts.
      - name: is_counted
        description: Whether the juvenile is in gmr_counts.

  - name: gmr_counts
    description: >
      One row per population, year and source, with the counts that its genetic mark-recapture
      estimates rest on.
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

  - name: gmr_weekly_counts
    description: >
      One row per population, year, source and statistical week of juvenile sampling. Juveniles
      without a date share a row with no week.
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

  - name: spawner_offspring
    description: >
      One row per population, year, source and marked spawner, with its number of offspring.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: sample_id
        description: The spawner's sample.
      - name: sex
        description: female or male. Null if unknown.
      - name: origin
        description: hatchery or natural. Null if unknown.
      - name: age
        description: Total age.
      - name: fork_length_mm
        description: Fork length.
      - name: sampled_on
        description: The day of sampling.
      - name: reach
        description: Where it was sampled.
      - name: offspring
        description: Its offspring among the juveniles that count, which may be none.

  - name: excluded_samples
    description: >
      One row per genetic sample that is left out of the counts, with the first screen that it
      fails. A hatchery juvenile has a row for each source that assigns it to broodstock.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: sample_id
        description: The sample.
      - name: role
        description: spawner, broodstock or juvenile.
      - name: source
        description: >
          The pedigree that makes it a hatchery juvenile. Null for other reasons, which hold for
          every source.
      - name: reason
        description: >
          not_genotyped, other_species, too_few_loci, duplicate, below_trap, yearling or
          hatchery_juvenile.
      - name: detail
        description: The evidence, in a sentence.
      - name: file
        description: The input file that lists the sample.
      - name: line
        description: Its line in that file.

  - name: juvenile_lengths
    description: One row per juvenile genetic sample, with its length, date and age class.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: sample_id
        description: The sample.
      - name: sampled_on
        description: The day of sampling.
      - name: week
        description: Statistical week of sampling. Null without a date.
      - name: fork_length_mm
        description: Fork length.
      - name: scale_age
        description: Winters on its scale, where one was read.
      - name: age_class
        description: >
          subyearling, yearling, doubtful (its length fits both ages or neither) or unknown. Only
          yearlings are left out.
      - name: aged_by
        description: >
          scale, length_at_date (against scale-aged fish) or length_in_week (against the other fish
          of its week).
      - name: longest_subyearling_mm
        description: The top of the scale-aged subyearlings' band on that day.
      - name: shortest_yearling_mm
        description: The bottom of the scale-aged yearlings' band on that day.
      - name: others_median_length_mm
        description: Median length of the week's other juveniles, less the scale-aged yearlings.

  - name: pedigree_agreement
    description: >
      One row per population, year and ordered pair of sources, comparing their assignments to marks
      among the juveniles that count in both.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: source
        description: "{{ doc('source') }}"
      - name: other_source
        description: The source that it is compared with.
      - name: juveniles
        description: Juveniles that count in both.
      - name: juveniles_agreed
        description: Those given the same marked parents by both, or none by both.
      - name: assignments
        description: Assignments to marks by source.
      - name: other_assignments
        description: Assignments to marks by other_source.
      - name: shared_assignments
        description: Assignments that both make.
      - name: share_confirmed
        description: The share of source's assignments that other_source makes too.

  - name: gmr_differences
    description: >
      One row per pair of genetic estimates of spawners above the trap, with Seber's test of their
      difference. The pairs are all those within a season, and each estimate with the previous one
      of its method and source.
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
