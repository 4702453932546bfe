anchors:
  - &population
    name: population
    description: The river, or the stock of a baseline collection.
  - &year
    name: year
    description: Spawning year. Null for a baseline collection.
  - &collection
    name: collection
    description: >
      spawners, hatchery spawners, natural spawners, broodstock or juveniles, or a collection of
      the baseline.
  - &richness_fish
    name: richness_fish
    description: The number of fish to which allelic richness is rarefied. Each has two genes.
  - &caution {name: caution, description: "{{ doc('caution') }}"}

models:
  - name: collection_statistics
    description: One row per population, year and collection, summarised over its loci.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, collection]}}
    columns:
      - *population
      - *year
      - *collection
      - {name: fish, description: Fish with any genotype.}
      - {name: loci, description: Loci typed in any of them.}
      - {name: mean_alleles, description: Mean distinct alleles at a locus.}
      - {name: observed_heterozygosity, description: Mean observed heterozygosity.}
      - {name: expected_heterozygosity, description: Mean unbiased expected heterozygosity.}
      - {name: gene_diversity, description: Mean gene diversity.}
      - {name: allelic_richness, description: Mean allelic richness. Null unless every locus has one.}
      - *richness_fish
      - {name: fis, description: Weir and Cockerham's F_IS over all loci.}
      - {name: deficit_p_value, description: The test for too few heterozygotes over all loci.}
      - {name: excess_p_value, description: The test for too many heterozygotes over all loci.}
      - {name: loci_out_of_equilibrium, description: Loci whose hwe_q_value is 0.05 or less.}
      - {name: loci_with_null_allele, description: Loci that have a likely null allele.}
      - {name: pairs_tested, description: Pairs of loci tested for linkage.}
      - {name: pairs_linked_at_5_percent, description: Pairs with a p-value of 0.05 or less. Chance gives 5% of those tested.}
      - {name: pairs_linked_at_1_percent, description: Pairs with a p-value of 0.01 or less. Chance gives 1% of those tested.}
      - *caution

  - name: locus_linkage
    description: One row per population, year, collection and pair of loci.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, collection, locus_1, locus_2]}}
    columns:
      - *population
      - *year
      - *collection
      - {name: locus_1, description: One locus.}
      - {name: locus_2, description: The other locus.}
      - {name: fish, description: Fish typed at both.}
      - {name: r_squared, description: "Squared correlation of allele counts, averaged over pairs of alleles."}
      - {name: permutations, description: Permutations made. A pair that is clearly unlinked stops early.}
      - {name: p_value, description: "Share of them with a larger r_squared, not adjusted for the number of pairs."}
      - *caution

  - name: locus_statistics
    description: One row per population, year, collection and locus at which any fish has two alleles.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, collection, locus]}}
    columns:
      - *population
      - *year
      - *collection
      - {name: locus, description: The microsatellite or SNP.}
      - {name: fish, description: Fish with both alleles called.}
      - {name: alleles, description: Distinct alleles among them.}
      - {name: observed_heterozygosity, description: Share of those fish that are heterozygous.}
      - {name: expected_heterozygosity, description: Nei's unbiased expected heterozygosity.}
      - {name: gene_diversity, description: "Nei's gene diversity, as FSTAT gives it."}
      - {name: allelic_richness, description: Alleles expected in richness_fish fish.}
      - *richness_fish
      - {name: fis, description: Weir and Cockerham's F_IS. Above zero is a deficit of heterozygotes.}
      - {name: hwe_p_value, description: The exact test of Hardy-Weinberg proportions.}
      - {name: hwe_p_value_se, description: "Its Monte Carlo error. Zero with two alleles, where it is enumerated."}
      - {name: hwe_q_value, description: hwe_p_value adjusted for false discoveries over the collection's loci.}
      - {name: deficit_p_value, description: The one-sided test for too few heterozygotes.}
      - {name: deficit_q_value, description: deficit_p_value adjusted in the same way.}
      - {name: excess_p_value, description: The one-sided test for too many heterozygotes.}
      - {name: excess_q_value, description: excess_p_value adjusted in the same way.}
      - name: has_likely_null_allele
        description: >
          Whether deficit_q_value is 0.05 or less, and F_IS is 0.05 or more above both zero and twice
          the collection's median.
      - name: null_allele_frequency
        description: The frequency of a null allele that would explain the deficit (Brookfield).
      - *caution

  - name: int_markers_collection_samples
    description: >
      One row per collection and fish in it. A baseline's population is its stock, and it has no
      year.

  - name: int_markers_fits
    description: >
      One row per population and year, or baseline stock: its collections' statistics by locus, by
      pair of loci, and in summary.
