anchors:
  - &population
    name: population
    data_type: varchar
    description: The river or stock, in your own spelling.
    config: {meta: {required: true, names: population}}
  - &year
    name: year
    data_type: integer
    description: Spawning year. For juveniles it is the brood year, not the year of capture.
    config: {meta: {required: true, min: 1900, max: 2200, aliases: [brood_year]}}
  - &source
    name: source
    data_type: varchar
    description: Whose parentage the counts rest on, such as COLONY or FRANz.
    config: {meta: {default: input, names: source}}
  - &role
    name: role
    data_type: varchar
    description: >
      A spawner is an adult from the river, and so a mark. Broodstock were spawned in a hatchery.
      A juvenile is a possible offspring of either.
    config: {meta: {required: true, allowed: [spawner, broodstock, juvenile]}}
  - &optional_count {meta: {min: 0, unit: fish}}
  - &required_count {meta: {required: true, min: 0, unit: fish}}

seeds:
  - name: genetic_samples
    description: >
      One row per tissue sample for genetic mark-recapture. Its season also needs rows in
      genotypes, in parentage, or in both.
    config: {meta: {subject: genetics, key: [sample_id]}}
    columns:
      - name: sample_id
        data_type: varchar
        description: The sample's id, which no other sample of any season may have.
        config: {meta: {required: true}}
      - *population
      - *year
      - *role
      - name: sampled_on
        data_type: date
        description: The day of sampling. It puts a juvenile in its statistical week.
      - name: sex
        data_type: varchar
        description: Sex as recorded in the field. Leave it empty if unknown.
        config: {meta: {allowed: [female, male]}}
      - name: origin
        data_type: varchar
        description: Where the fish was born. Leave it empty if unknown.
        config: {meta: {allowed: [hatchery, natural]}}
      - name: age
        data_type: integer
        description: >
          An adult's total age. For a juvenile, the winters on its scale: 0 is a subyearling and
          1 or more a yearling. Leave it empty if no scale was read.
        config: {meta: {min: 0, max: 12, unit: years}}
      - name: fork_length_mm
        data_type: double
        description: Fork length. It tells yearlings from subyearlings where no scale was read.
        config: {meta: {min: 10, max: 2000, unit: mm}}
      - name: reach
        data_type: varchar
        description: >
          Where the fish was sampled. A spawner is no mark if reaches puts this below the trap.
        config: {meta: {names: reach}}
      - &tissue
        name: tissue
        data_type: varchar
        description: What was sampled, such as fin or scale.

  - name: genotypes
    description: >
      One row per sample and locus, for the fish of genetic_samples, baseline_samples and
      fishery_samples. A wide table, with one row per sample and one or two columns per locus, is read
      too.
    config: {meta: {subject: genetics}}
    columns:
      - name: sample_id
        data_type: varchar
        description: The sample's id.
        config: {meta: {required: true, aliases: [indiv, individual_name, sample_name]}}
      - name: locus
        data_type: varchar
        description: The microsatellite or SNP.
        config: {meta: {required: true, names: locus}}
      - name: allele_1
        data_type: varchar
        description: >
          One allele, as a size or any other label. Empty and NA mean not called, and so does 0
          unless it acts as an allele. With no allele_2, it may be a whole genotype, such as AG.
        config: {meta: {aliases: [genotype]}}
      - name: allele_2
        data_type: varchar
        description: The other allele. A homozygote repeats the first.

  - name: parentage
    description: >
      One row per juvenile and source, with the parents that another program gave it.
    config: {meta: {subject: genetics, key: [offspring_id, source]}}
    columns:
      - name: offspring_id
        data_type: varchar
        description: The juvenile's sample_id in genetic_samples.
        config: {meta: {required: true}}
      - name: source
        data_type: varchar
        description: The program or run, such as COLONY or FRANz.
        config: {meta: {required: true, names: source}}
      - name: parent_1_id
        data_type: varchar
        description: >
          One parent, of either sex. An id that is no sample is an unsampled parent, shared by the
          season's juveniles that name it. Empty is unknown.
      - name: parent_2_id
        data_type: varchar
        description: The other parent, likewise.
      - name: parent_1_probability
        data_type: double
        description: The program's probability for the first parent. It is shown, and not used.
        config: {meta: {min: 0, max: 1}}
      - name: parent_2_probability
        data_type: double
        description: The program's probability for the second parent.
        config: {meta: {min: 0, max: 1}}

  - name: loci
    description: >
      One row per locus, with the allele sizes that the species can have. A fish with alleles
      outside them is taken for another species. Without this table no sizes are checked.
    config: {meta: {subject: genetics, key: [locus]}}
    columns:
      - name: locus
        data_type: varchar
        description: The locus, as genotypes names it.
        config: {meta: {required: true, names: locus}}
      - name: min_size_bp
        data_type: integer
        description: The smallest allele.
        config: {meta: {min: 0, unit: base pairs}}
      - name: max_size_bp
        data_type: integer
        description: The largest allele.
        config: {meta: {min: 0, unit: base pairs}}

  - name: gmr_tallies
    description: >
      One row per population, year and source, with the totals of a genetic mark-recapture season
      that has no rows of fish.
    config: {meta: {subject: genetics, key: [population, year, source]}}
    columns:
      - *population
      - *year
      - name: marks
        data_type: integer
        description: Genotyped spawners from above the trap.
        config: *required_count
      - &juveniles
        name: juveniles
        data_type: integer
        description: >
          Genotyped juveniles, after taking out yearlings and known hatchery fish. Count fish, not
          parents: each one is two captures.
        config: *required_count
      - &recaptures
        name: recaptures
        data_type: integer
        description: Assignments of those juveniles to marks. One with both parents marked gives two.
        config: {meta: {required: true, min: 0}}
      - name: unique_parents
        data_type: integer
        description: Distinct parents of those juveniles, sampled or not.
        config: *optional_count
      - name: unique_recaptures
        data_type: integer
        description: Marks with at least one offspring among those juveniles.
        config: *optional_count
      - *source
      - &yearlings
        name: yearlings
        data_type: integer
        description: Genotyped yearlings that are not counted in juveniles.
        config: *optional_count
      - &hatchery_juveniles
        name: hatchery_juveniles
        data_type: integer
        description: Juveniles assigned to hatchery broodstock, and not counted in juveniles.
        config: *optional_count

  - name: gmr_weekly_tallies
    description: >
      One row per population, year, source and week of trapping, for a season that has no rows of
      fish. Where gmr_tallies lacks the season too, the weeks are added up and the marks come from
      gmr_collections or genetic_samples.
    config: {meta: {subject: genetics, key: [population, year, source, week]}}
    columns:
      - *population
      - *year
      - name: week
        data_type: integer
        description: Statistical week, in your own numbering. statistical_weeks gives its dates.
        config: {meta: {required: true, min: 0, max: 106, aliases: [stat_week]}}
      - name: collected
        data_type: integer
        description: Juveniles from which tissue was taken.
        config: *optional_count
      - name: genotyped
        data_type: integer
        description: Juveniles with a usable genotype, before any were taken out.
        config: *optional_count
      - *yearlings
      - *hatchery_juveniles
      - <<: *juveniles
        config: *optional_count
      - <<: *recaptures
        config: {meta: {min: 0}}
      - *source

  - name: gmr_collections
    description: >
      One row per collection of tissue samples, as a lab reports them, for a season that has no
      rows of fish. The season's totals are checked against it.
    config: {meta: {subject: genetics, key: [population, year, role, collection]}}
    columns:
      - *population
      - *year
      - *role
      - name: collection
        data_type: varchar
        description: The collection's code or stream.
        config: {meta: {required: true}}
      - name: reach
        data_type: varchar
        description: Where it was collected.
        config: {meta: {names: reach}}
      - *tissue
      - name: is_above_trap
        data_type: boolean
        description: False for spawners found downstream of the smolt trap, which are not marks.
        config: {meta: {default: true}}
      - name: collected
        data_type: integer
        description: Fish from which tissue was taken.
        config: *optional_count
      - name: analysed
        data_type: integer
        description: Fish that the lab tried to genotype.
        config: *optional_count
      - name: genotyped
        data_type: integer
        description: Fish with a usable genotype.
        config: *required_count

  - name: hatchery_mark_checks
    description: >
      One row per population and year in which hatchery juveniles that missed their clip and tag
      pass the trap as natural ones. Give the four counts, or else unmarked_hatchery_juveniles.
    config: {meta: {subject: genetics, key: [population, year]}}
    columns:
      - *population
      - *year
      - name: marked_in_check
        data_type: integer
        description: Fish with a clip or tag in the hatchery's quality-control sample.
        config: {meta: {min: 1, unit: fish}}
      - name: unmarked_in_check
        data_type: integer
        description: Fish with neither in that sample.
        config: *optional_count
      - name: marked_caught
        data_type: integer
        description: Hatchery juveniles with a clip or tag caught in the trap.
        config: *optional_count
      - name: unmarked_caught
        data_type: integer
        description: Juveniles with neither caught in the trap, genotyped or not.
        config: {meta: {min: 1, unit: fish}}
      - name: unmarked_hatchery_juveniles
        data_type: double
        description: >
          Hatchery fish estimated to be among the juveniles that count, where the quality-control
          counts are lost. It is taken as exact.
        config: *optional_count
