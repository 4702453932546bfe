anchors:
  - &fishery
    name: fishery
    data_type: varchar
    description: The fishery, or the stratum of one that is sampled as a unit, in your own spelling.
    config: {meta: {required: true, names: fishery}}
  - &catch_year
    name: year
    data_type: integer
    description: Year of the catch.
    config: {meta: {required: true, min: 1900, max: 2200}}
  - &stock
    name: stock
    data_type: varchar
    description: The stock, or reporting group, for which results are given.
    config: {meta: {required: true, names: population, aliases: [repunit, reporting_group]}}
  - &collection
    name: collection
    data_type: varchar
    description: The spawning population that was sampled. Each collection belongs to one stock.
    config: {meta: {required: true, names: collection}}
  - &genotyped_sample
    name: sample_id
    data_type: varchar
    description: The fish's id in the genotypes table.
    config: {meta: {required: true, aliases: [indiv]}}

seeds:
  - name: fisheries
    description: One row per fishery and year, with its landed catch and how it was sampled.
    config: {meta: {subject: mixed_stock, key: [fishery, year]}}
    columns:
      - *fishery
      - *catch_year
      - name: harvest
        data_type: double
        description: Landed catch of all stocks.
        config: {meta: {min: 0, unit: fish}}
      - name: harvest_variance
        data_type: double
        description: Variance of an estimated harvest. Leave it empty for a count.
        config: {meta: {min: 0}}
      - name: genetic_sample_size
        data_type: integer
        description: >
          Fish in the mixed stock analysis behind stock_proportions, after screening. Not needed
          where the fish themselves are in fishery_samples.
        config: {meta: {min: 1, unit: fish}}
      - name: cwt_sampling_fraction
        data_type: double
        description: Share of the harvest that was examined for coded-wire tags.
        config: {meta: {min: 0, max: 1}}

  - name: stock_proportions
    description: >
      One row per fishery, year and stock, with the result of a mixed stock analysis made
      elsewhere. Stocks of no interest may be left out.
    config: {meta: {subject: mixed_stock, key: [fishery, year, stock]}}
    columns:
      - *fishery
      - *catch_year
      - *stock
      - name: proportion
        data_type: double
        description: The stock's share of the catch, before any adjustment for misclassification.
        config: {meta: {required: true, min: 0, max: 1, aliases: [mean]}}
      - name: sd
        data_type: double
        description: Posterior standard deviation, or standard error, of the proportion.
        config: {meta: {min: 0, max: 0.5}}
      - name: lower_90
        data_type: double
        description: Lower 90% limit of the proportion.
        config: {meta: {min: 0, max: 1}}
      - name: upper_90
        data_type: double
        description: Upper 90% limit of the proportion.
        config: {meta: {min: 0, max: 1}}
      - name: misclassification_factor
        data_type: double
        description: The adjusted proportion over the unadjusted one.
        config: {meta: {min: 0, default: 1}}

  - name: aged_samples
    description: >
      One row per fishery, year, stock and age, counting the sampled fish that were assigned to
      the stock elsewhere and then aged.
    config: {meta: {subject: mixed_stock, key: [fishery, year, stock, age]}}
    columns:
      - *fishery
      - *catch_year
      - *stock
      - name: age
        data_type: integer
        description: Total age, which is the year of the catch less the brood year.
        config: {meta: {required: true, min: 1, max: 30, unit: years}}
      - name: marked
        data_type: integer
        description: Fish with a hatchery mark, such as a clipped adipose fin or a banded otolith.
        config: {meta: {min: 0, default: 0, unit: fish}}
      - name: unmarked
        data_type: integer
        description: Fish with no hatchery mark.
        config: {meta: {min: 0, default: 0, unit: fish}}

  - name: baseline_samples
    description: One row per fish of known origin in the genetic baseline.
    config: {meta: {subject: mixed_stock, key: [sample_id]}}
    columns:
      - *genotyped_sample
      - *collection
      - *stock

  - name: baseline_allele_counts
    description: >
      One row per collection, locus and allele, for baseline collections whose single fish you
      do not have.
    config: {meta: {subject: mixed_stock, key: [collection, locus, allele]}}
    columns:
      - *collection
      - *stock
      - name: locus
        data_type: varchar
        description: The marker, named as in the genotypes table.
        config: {meta: {required: true, names: locus}}
      - name: allele
        data_type: varchar
        description: The allele, written as in the genotypes table.
        config: {meta: {required: true}}
      - name: count
        data_type: integer
        description: Gene copies of this allele in the collection.
        config: {meta: {required: true, min: 0}}

  - name: fishery_samples
    description: One row per fish sampled from a fishery's catch for genotyping.
    config: {meta: {subject: mixed_stock, key: [sample_id]}}
    columns:
      - *genotyped_sample
      - *fishery
      - *catch_year
      - name: age
        data_type: integer
        description: Total age, from scales, an otolith or a tag.
        config: {meta: {min: 1, max: 30, unit: years}}
      - name: is_marked
        data_type: boolean
        description: Whether the fish had a hatchery mark. Leave it empty if nobody looked.

  - name: confused_stocks
    description: >
      One row per stock and another that it is mistaken for. A stock listed here has its
      misclassification factor worked out among these stocks alone; any other, among all stocks.
    config: {meta: {subject: mixed_stock, key: [stock, confused_with]}}
    columns:
      - *stock
      - name: confused_with
        data_type: varchar
        description: Another stock of the baseline. Name the stock itself to leave it unadjusted.
        config: {meta: {required: true, names: population}}
