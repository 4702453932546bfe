models:
  - name: excluded_samples
    description: >
      One row per genetic sample that is left out of the counts, with the first screen that it
      fails. A hatchery juvenile has a row for each source that assigns it to broodstock.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [sample_id, source]}}
      - accepted_values:
          arguments:
            column_name: role
            values: [spawner, broodstock, juvenile]
      - accepted_values:
          arguments:
            column_name: reason
            values: [miscoded, not_genotyped, other_species, too_few_loci, duplicate, below_trap, yearling, hatchery_juvenile]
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
          miscoded, not_genotyped, other_species, too_few_loci, duplicate, below_trap, yearling or
          hatchery_juvenile.
      - name: detail
        description: The evidence, in a sentence.
      - name: file
        description: The input file that lists the sample.
      - name: line
        description: Its line in that file.

  - name: pedigree
    description: >
      One row per population, year, source and juvenile with a usable genotype, with its two
      parents. The two slots are not sexes.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [source, offspring_id]}}
      - accepted_values:
          arguments:
            column_name: exclusion_reason
            values: [yearling, hatchery_juvenile]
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

  - name: pedigree_agreement
    description: >
      One row per population, year and ordered pair of sources, comparing their assignments to marks
      among the juveniles that count in both.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, source, other_source]}}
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

  - name: pedigree_diagnostics
    description: One row per population and year for which we inferred a pedigree, with how far to trust it.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
    columns:
      - {name: population, description: "{{ doc('population') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: chains, description: Independent runs of the sampler.}
      - {name: draws, description: "Pedigrees kept, over all chains."}
      - {name: loci_used, description: Loci that the engine used.}
      - {name: loci_ignored, description: Loci left out as monomorphic or haploid.}
      - name: between_chain_cv
        description: >
          CV between chains of the hypergeometric estimate, or of the count of parents where there
          are no recaptures.
      - {name: has_converged, description: Whether that CV is under 5%.}
      - {name: is_panel_weak, description: Whether the loci are too weak for parents or half sibs.}
      - name: chance_matches
        description: Unrelated sampled adults that a juvenile is expected to match at every locus.
      - name: half_sib_information
        description: Expected log likelihood ratio of a pair of half sibs. Under 2 is weak.
      - {name: dropout_rate, description: Learned share of genotypes that lose an allele.}
      - {name: mistyping_rate, description: Learned share of alleles that are misread.}
      - {name: sib_rate, description: Learned chance that two parents are full siblings.}
      - {name: rejected_links, description: Links to sampled adults that the mismatch rule removed.}
      - {name: caution, description: "{{ doc('caution') }}"}

  - name: spawner_offspring
    description: >
      One row per population, year, source and marked spawner, with its number of offspring.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [source, sample_id]}}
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

  - name: int_pedigree_fits
    description: >
      One row per population and year: the engine's pedigree, its counts in each draw, and its
      diagnostics.

  - name: int_pedigree_parentage
    description: One row per row of parentage, with placeholders read as unknown parents.

  - name: int_pedigree_placeholders
    description: One row per season and source that has placeholders among its parents.

  - name: int_pedigree_links
    description: One row per source, juvenile with a usable genotype, and each of its two parents.

  - name: int_pedigree_exclusion_findings
    description: >
      One row per warning or note about the samples that were left out, or could not be aged.

  - name: int_pedigree_link_findings
    description: One row per warning or note about a pedigree and its links.

  - name: int_pedigree_parentage_findings
    description: One row per problem in parentage.
