models:
  - name: genotyping_success
    description: >
      One row per population, year, role, factor and level. Each factor holds all the samples, so do
      not add across factors. Duplicates, other species and miscoded fish are left out.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, role, factor, level]}}
    columns:
      - {name: population, description: "{{ doc('population') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: role, description: "spawner, broodstock or juvenile."}
      - {name: factor, description: "all, reach, origin, sex or tissue."}
      - {name: level, description: The factor's value. Null for samples that lack it.}
      - {name: analysed, description: "Samples listed, or those that a collection sent to the lab."}
      - {name: genotyped, description: Those typed at enough loci.}
      - {name: share_genotyped, description: Genotyped over analysed.}

  - name: juvenile_lengths
    description: One row per juvenile genetic sample, with its length, date and age class.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [sample_id]}}
      - accepted_values:
          arguments:
            column_name: age_class
            values: [subyearling, yearling, doubtful, unknown]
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

  - name: int_genetics_loci
    description: >
      One row per season and locus called in it: whose panel it is in, and whether labels agree.

  - name: int_genetics_panels
    description: >
      One row per season that has genotypes: its panel, and why parentage cannot rest on it, if so.

  - name: int_genetics_sample_quality
    description: >
      One row per genetic sample, with its week and the screens that its own genotype decides.

  - name: int_genetics_duplicates
    description: One row per sample that is a less complete copy of another of its season.

  - name: int_genetics_screened_genotypes
    description: >
      One row per locus with both alleles called, of each fish that has a place in a pedigree.

  - name: int_genetics_screened_samples
    description: >
      One row per genetic sample, with the first screen that it fails before any pedigree is known.

  - name: int_genetics_screen_cautions
    description: One row per season whose screens caution its estimates.

  - name: int_genetics_genotype_findings
    description: One row per problem in genotypes or loci.

  - name: int_genetics_sample_findings
    description: One row per problem in genetic_samples.
