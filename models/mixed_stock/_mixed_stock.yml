anchors:
  - &sample_id {name: sample_id, description: The fish's id.}
  - &fishery {name: fishery, description: "The fishery, in the input's spelling."}
  - &year {name: year, description: Year of the catch.}
  - &loci_typed {name: loci_typed, description: Loci of the baseline at which the fish is called.}
  - &stock {name: stock, description: "The stock, or reporting group."}
  - &method
    name: method
    description: gsi_conditional, gsi_full, or reported for a figure taken as given.
  - &proportion
    name: proportion
    description: The stock's share of the catch, as the posterior mean, with no adjustment.
  - &is_preferred
    name: is_preferred
    description: >
      Whether this is the method to use for the fishery and year: the first of the methods
      setting, or reported where there are no genotypes.
  - &caution {name: caution, description: "{{ doc('caution') }}"}

models:
  - name: baseline_confusion
    description: >
      One row per baseline stock and stock that its fish could be taken for, by leave-one-out at
      all of the baseline's loci.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [stock, assigned_stock]}}
    columns:
      - {name: stock, description: The stock that the fish truly belong to.}
      - {name: assigned_stock, description: The stock that they are taken for.}
      - {name: fish, description: Fish whose most probable stock is assigned_stock.}
      - name: mean_probability
        description: Mean probability of assigned_stock over all of the stock's fish.
      - {name: stock_fish, description: All of the stock's fish that were tested.}
      - name: dealt_fish
        description: >
          How many of stock_fish are simulated, by dealing out the gene copies of collections
          that are given as allele counts.

  - name: mixed_stock_exclusions
    description: One row per baseline or fishery fish that the screens left out, with the reason.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [sample_id]}}
      - accepted_values:
          arguments:
            column_name: exclusion_reason
            values: [miscoded, not_genotyped, too_few_loci, duplicate]
    columns:
      - *sample_id
      - {name: role, description: baseline or fishery.}
      - {name: collection, description: A baseline fish's collection.}
      - {name: stock, description: A baseline fish's stock.}
      - *fishery
      - *year
      - {name: exclusion_reason, description: "miscoded, not_genotyped, too_few_loci or duplicate."}
      - {name: duplicate_of, description: The more complete sample that was kept.}
      - *loci_typed
      - name: panel_loci
        description: Loci of the baseline that most fish of its collection, or its fishery and year, were tried at.

  - name: stock_assignments
    description: One row per analysed fishery fish and method, with its most probable stock.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [sample_id, method]}}
    columns:
      - *fishery
      - *year
      - *sample_id
      - {name: method, description: gsi_conditional or gsi_full.}
      - {name: stock, description: The fish's most probable stock.}
      - name: probability
        description: Posterior probability of that stock, given the genotype and the mixture.
      - name: is_assigned
        description: Whether the probability reaches min_assignment_probability, 0.95 by default.
      - {name: age, description: Total age from fishery_samples.}
      - {name: is_marked, description: Whether the fish had a hatchery mark.}
      - *loci_typed
      - name: likeliest_collection
        description: The collection in which the genotype is likeliest, whatever the mixture holds.
      - {name: log_likelihood, description: Natural log of the genotype's probability there.}
      - name: z_score
        description: >
          Standard deviations by which that log-likelihood differs from those of the collection's
          own fish at the same loci. Null for a collection of under five fish.
      - name: fits_baseline
        description: False where z_score is below min_fit_z_score. The fish stays in the analysis.
      - {name: is_preferred, description: Whether this is the first of the methods setting.}

  - name: stock_catches
    description: One row per fishery, year, stock and method, with the stock's catch in fish.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [fishery, year, stock, method]}}
    columns:
      - *fishery
      - *year
      - *stock
      - *method
      - {name: harvest, description: The fishery's landed catch of all stocks.}
      - *proportion
      - {name: catch, description: Harvest times proportion.}
      - {name: se, description: "Standard error of the catch, from both proportion and harvest."}
      - {name: lower_90, description: Lower 90% limit of the catch.}
      - {name: upper_90, description: Upper 90% limit of the catch.}
      - {name: adjusted_catch, description: The catch times the misclassification factor.}
      - *is_preferred
      - *caution

  - name: stock_composition
    description: One row per fishery, year, stock and method, with the stock's share of the catch.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [fishery, year, stock, method]}}
    columns:
      - *fishery
      - *year
      - *stock
      - *method
      - *proportion
      - {name: sd, description: Posterior standard deviation of the proportion.}
      - {name: lower_90, description: The posterior's 5th percentile.}
      - {name: upper_90, description: The posterior's 95th percentile.}
      - {name: rhat, description: The Gelman-Rubin statistic. It is near 1 where the chains agree.}
      - name: monte_carlo_error
        description: How far the proportion would move with another seed, as a standard error.
      - {name: sweeps, description: "Length of each chain, of which the first half is discarded."}
      - name: is_converged
        description: Whether rhat and monte_carlo_error are both below their limits.
      - {name: sample_size, description: Fish in the analysis after the screens.}
      - name: self_assignment_rate
        description: >
          Share of the stock's baseline fish that leave-one-out places in it, at this fishery's
          loci.
      - name: misclassification_factor
        description: >
          The adjusted proportion over the unadjusted one. Null where the baseline's confusion
          matrix has no stable inverse.
      - {name: adjusted_proportion, description: The proportion times that factor.}
      - *is_preferred
      - *caution

  - name: int_mixed_stock_allele_counts
    description: >
      One row per collection, locus and allele of the baseline that is given as counts alone.

  - name: int_mixed_stock_samples
    description: One row per baseline or fishery fish, with the screen for missing loci.

  - name: int_mixed_stock_fits
    description: >
      One row per fishery and year, with its duplicates, stocks and fish, and one with neither for
      the baseline's duplicates and confusion.

  - name: int_mixed_stock_age_tallies
    description: >
      One row per fishery, year, stock and age: assigned fish by mark, from genotypes or as
      reported.

  - name: int_mixed_stock_proportion_tallies
    description: >
      One row per fishery, year and stock: its share of the catch, from genotypes or as reported.

  - name: int_mixed_stock_baseline_findings
    description: One row per problem in the baseline or in confused_stocks.

  - name: int_mixed_stock_fishery_findings
    description: One row per problem in fisheries, stock_proportions or aged_samples.

  - name: int_mixed_stock_genotype_findings
    description: One row per problem in how the baseline and the fisheries' genotypes fit together.

  - name: int_mixed_stock_result_findings
    description: One row per warning or note from the screens and the mixtures.

  - name: int_mixed_stock_screen_cautions
    description: One row per caution that the screens of a fishery or a baseline stock give.

  - name: int_mixed_stock_composition
    description: One row per row of stock_composition, with the codes of its cautions.
