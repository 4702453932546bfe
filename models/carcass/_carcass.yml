anchors:
  - &population
    name: population
    description: "{{ doc('population') }}"
  - &year
    name: year
    description: "{{ doc('year') }}"

models:
  - name: carcass_counts
    description: >
      One row per population and year, with the counts behind the pooled Petersen estimates.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
    columns:
      - *population
      - *year
      - name: counted_from
        description: The input table whose counts are used.
      - name: tagged
        description: Carcasses tagged and left in the river (M).
      - name: captured
        description: Carcasses at first sight, tagged or not (the C of carcass_petersen).
      - name: recovered
        description: Tagged carcasses seen again, each once, unreadable tags included (R).
      - name: examined
        description: Untagged plus recovered carcasses (the C of carcass_petersen_examined).
      - name: tagging_rate
        description: Tagged over captured.
      - name: recovery_rate
        description: Recovered over tagged.

  - name: carcass_density
    description: >
      One row per population, year and reach, for the seasons whose carcasses have reaches.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, reach]}}
    columns:
      - *population
      - *year
      - name: reach
        description: The reach.
      - name: length_km
        description: Its length.
      - name: is_surveyed
        description: False where unsurveyed_reaches lists it.
      - name: captured
        description: Carcasses first seen there, in any condition.
      - name: carcasses_per_km
        description: Captured over length.
      - name: share_of_carcasses
        description: The reach's share of the season's carcasses that have a reach.

  - name: carcass_length_frequencies
    description: >
      One row per population, year, size class, sex and fork length, for the measured carcasses that
      were not rotten.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, size_class, sex, fork_length_mm]}}
    columns:
      - *population
      - *year
      - name: size_class
        description: jack or adult by the year's cut-off, or all where the year has none.
      - name: sex
        description: female, male or unknown, and all for jacks.
      - name: fork_length_mm
        description: Fork length, as recorded.
      - name: carcasses
        description: Carcasses of that length.

  - name: carcass_lengths
    description: >
      One row per population, year, size class and sex, for the measured carcasses that were not
      rotten.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, size_class, sex]}}
      - accepted_values:
          arguments:
            column_name: size_class
            values: [jack, adult, all]
    columns:
      - *population
      - *year
      - name: size_class
        description: jack or adult by the year's cut-off, or all where the year has none.
      - name: sex
        description: female, male or unknown, and all for jacks.
      - name: measured
        description: Carcasses measured.
      - name: mean_length_mm
        description: Mean fork length.
      - name: sd_length_mm
        description: Standard deviation of fork length.
      - name: min_length_mm
        description: The shortest fork length.
      - name: max_length_mm
        description: The longest fork length.

  - name: carcass_recovery_matrix
    description: >
      One row per population, year, week of tagging and week of recovery that has a count.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, tag_week, recovery_week]}}
    columns:
      - *population
      - *year
      - name: tag_week
        description: >
          The week of tagging, or for resighted and chopped the week of the last release. Null for
          unreadable and unknown tags.
      - name: recovery_week
        description: The week in which the carcasses were seen again.
      - name: recovered
        description: First recoveries, which the Petersen estimates use.
      - name: resighted
        description: Next sightings in a later week, which the open model uses.
      - name: chopped
        description: Sightings that ended in a chop.

  - name: carcass_samples
    description: >
      One row per population and year, with the counts behind the jack, sex, spawning and hatchery
      shares. Rotten carcasses are left out.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
    columns:
      - *population
      - *year
      - name: jack_max_length_mm
        description: The year's cut-off between jacks and adults.
      - name: measured
        description: Carcasses that the cut-off could be applied to.
      - name: jacks
        description: Of those, the number at or under it.
      - name: is_sex_of_adults
        description: >
          True where females and males count adults only, and false where jacks could not be told
          apart.
      - name: females
        description: Female carcasses.
      - name: males
        description: Male carcasses.
      - name: females_per_male
        description: The sex ratio.
      - name: fully_spawned
        description: Fully spawned females, jacks left out.
      - name: partly_spawned
        description: Partly spawned females, jacks left out.
      - name: unspawned
        description: Unspawned females, jacks left out.
      - name: examined_for_clips
        description: Carcasses examined for an adipose clip.
      - name: ad_clipped
        description: Of those, the number with a clip.
      - name: snouts_taken
        description: Of those, the number whose snout reached the laboratory.
      - name: cwts_found
        description: Of those, the number with a coded-wire tag.
      - name: cwts_read
        description: Of those, the number whose code was read.
      - name: hatchery_clip_rate
        description: The share of hatchery fish that have a clip.

  - name: carcass_sightings
    description: >
      One row per row of carcass_recoveries, with its place in the tag's history and how it counts.
    config: {schema: main, access: public}
    columns:
      - *population
      - *year
      - name: tag_id
        description: The tag, or null where it was unreadable.
      - name: surveyed_on
        description: The day of the sighting.
      - name: week
        description: >
          The survey_period, else the calendar week. Week 1 holds 1 January, and the count runs on
          past New Year.
      - name: reach
        description: The reach of the sighting.
      - name: is_chopped
        description: Whether the carcass was chopped.
      - name: tagged_on
        description: The day on which the tag was applied.
      - name: tag_week
        description: The week in which the tag was applied.
      - name: last_seen_week
        description: The week of the sighting before this one.
      - name: treatment
        description: >
          matched, unreadable or unknown_tag, which count; or after_chop or no_carcasses, which do
          not.
      - name: is_counted
        description: Whether any estimate uses the sighting.
      - name: is_first_recovery
        description: Whether it is the one recovery that the Petersen estimates count for its tag.
      - name: is_resighting
        description: >
          Whether it is the first sighting of its tag in a later week, which the open model counts.
      - name: input_file
        description: The file that holds the row.
      - name: input_line
        description: The row's line in that file.
      - name: tags_found
        description: For a carcass that was given two tags, how many it still had.

  - name: carcass_weeks
    description: >
      One row per population, year and week from a survey's first to its last, missed weeks
      included.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, week]}}
    columns:
      - *population
      - *year
      - name: week
        description: >
          The survey_period, else the calendar week. Week 1 holds 1 January, and the count runs on
          past New Year.
      - name: is_surveyed
        description: False for a missed week, whose counts are null.
      - name: first_surveyed_on
        description: The week's first date in carcasses.
      - name: captured
        description: Carcasses at first sight.
      - name: tagged
        description: Of those, the number tagged and left.
      - name: recovered
        description: Tags seen again for the first time.
      - name: resighted
        description: Carcasses tagged in an earlier week and seen in this one, however often before.
      - name: released
        description: Tagged carcasses, new or resighted, that the week's crew left in the river.
      - name: fresh_females
        description: Fresh females whose spawning status could be told.
      - name: prespawn_mortality
        description: The share of those that died unspawned.

  - name: carcass_cjs_fits
    description: One row per population and year in which carcass_cjs was fitted.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
    columns:
      - *population
      - *year
      - name: capture_probability
        description: The chance that a survey finds a carcass that is there (p).
      - name: weekly_persistence
        description: The chance that a carcass is still there a week or survey period later (phi).
      - name: fit_p_value
        description: >
          Pearson's test of the resightings against one p and one phi. Null where they are too few.
      - name: failed_replicates
        description: >
          Bootstrap replicates without a resighting, which count as infinite in the limits.

  - name: carcass_open_fits
    description: >
      One row per population and year in which carcass_open was fitted. Each chance is the weight
      of the models that have that effect, and is null where the data could not show it.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year]}}
    columns:
      - *population
      - *year
      - name: capture_probability
        description: The chance that a usual survey finds an average tagged carcass that is there.
      - name: weekly_persistence
        description: The chance that such a carcass is still there a usual week later.
      - name: lowest_capture_probability
        description: The capture probability of the class that is hardest to find.
      - name: size_effect_chance
        description: That the rates depend on length, or on being a jack. It starts at 0.5.
      - name: sex_effect_chance
        description: That they depend on sex. It starts at 0.5.
      - name: weekly_capture_chance
        description: That capture changes from week to week. It starts at 0.6.
      - name: weekly_persistence_chance
        description: That persistence does. It starts at 0.6.
      - name: flood_chance
        description: That loss was unusual around a missed survey. It starts at 0.5.
      - name: tag_loss_rate
        description: The chance that one tag is lost, from double tags or as stated.
      - name: tag_loss_se
        description: Its standard error.
      - name: lost_all_tags_share
        description: The share of tagged carcasses that are taken to lose every tag.
      - name: easy_tags_p_value
        description: >
          The one-sided test that a carcass once found is likelier to be found again. Null unless
          enough recovered carcasses were left in the river.

  - name: carcass_open_weeks
    description: >
      One row per population, year and surveyed week, with the rates of carcass_open for an average
      tagged carcass.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, week]}}
    columns:
      - *population
      - *year
      - name: week
        description: The week, as in carcass_weeks.
      - name: handled_one_in
        description: 2 where every second carcass was handled, and so on.
      - name: captured
        description: Carcasses at first sight.
      - name: released
        description: Tagged carcasses, new or resighted, that were left in the river.
      - name: seen_later
        description: Of those, the number found in a later week, with a share of unreadable tags.
      - name: capture_probability
        description: The chance that the crew came upon a carcass that was there, handled or not.
      - name: capture_lower_95
        description: Its lower 95% limit.
      - name: capture_upper_95
        description: Its upper 95% limit.
      - name: weekly_persistence
        description: The chance of lasting a week, from this survey to the next.
      - name: persistence_lower_95
        description: Its lower 95% limit.
      - name: persistence_upper_95
        description: Its upper 95% limit.
      - name: spawners
        description: >
          The spawners that the week's new carcasses stand for. They add up to the estimate for the
          surveyed reaches.

  - name: carcass_open_classes
    description: >
      One row per population, year and class of carcass in carcass_open. A class is a sex, a size
      class and 50 mm of length, each null where it is unknown.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, sex, size_class, mean_length_mm]}}
    columns:
      - *population
      - *year
      - name: sex
        description: female or male.
      - name: size_class
        description: jack or adult.
      - name: mean_length_mm
        description: The mean fork length of the class's carcasses.
      - name: captured
        description: Carcasses at first sight.
      - name: released
        description: Times that one was left with a tag, before the last survey.
      - name: seen_later
        description: Of those, the number found in a later week, with a share of unreadable tags.
      - name: expected_seen_later
        description: The number that the model expects.
      - name: capture_probability
        description: The chance that a usual survey finds one that is there.
      - name: weekly_persistence
        description: The chance that one is still there a usual week later.
      - name: spawners
        description: >
          Spawners of this class. Carcasses of unknown sex or size are shared among the other
          classes, so theirs has 0.

  - name: carcass_constant_fits
    description: >
      One row per population, year and open model whose rates are the same all season, for comparing
      with other programs. These are escapeMR's nine models, less any that the data cannot fit.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, capture_by, persistence_by]}}
      - accepted_values:
          arguments:
            column_name: capture_by
            values: [nothing, sex, size]
    columns:
      - *population
      - *year
      - name: capture_by
        description: What capture depends on, namely nothing, sex or size.
      - name: persistence_by
        description: What persistence depends on.
      - name: parameters
        description: The number of parameters.
      - name: neg_log_likelihood
        description: Minus the log likelihood of the tags' histories, at its maximum.
      - name: spawners
        description: >
          Spawners, added up as in carcass_open. Where the rates depend on nothing, this is
          Washington's constant-rate estimate.
      - name: escapemr_spawners
        description: Spawners, added up as in escapeMR, which leaves out both ends of the season.

  - name: carcass_pooling_tests
    description: >
      One row per population, year and test of whether one Petersen estimate may pool all weeks.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, test]}}
      - accepted_values:
          arguments:
            column_name: test
            values: [complete_mixing, equal_proportions]
    columns:
      - *population
      - *year
      - name: test
        description: >
          complete_mixing (tags of every stratum are recovered at one rate) or equal_proportions
          (the tagged share is the same in every stratum of recovery).
      - name: chi_square
        description: Pearson's statistic.
      - name: degrees_of_freedom
        description: Strata less one.
      - name: p_value
        description: The chance of so large a statistic if the condition holds.
      - name: sparse_cells
        description: Cells that expect fewer than five carcasses, which make the p value rough.
      - name: is_passed
        description: Whether the p value is 0.05 or more.
      - name: is_pooling_justified
        description: Whether either of the season's tests passes.

  - name: carcass_strata
    description: >
      One row per population, year and stratum of the stratified estimate, after sparse weeks are
      pooled.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, stratum_of, first_week]}}
      - accepted_values:
          arguments:
            column_name: stratum_of
            values: [tagging, recovery]
    columns:
      - *population
      - *year
      - name: stratum_of
        description: tagging (a row of the matrix) or recovery (a column).
      - name: first_week
        description: The stratum's first week.
      - name: last_week
        description: Its last week.
      - name: tagged
        description: Carcasses tagged in a stratum of tagging.
      - name: untagged
        description: Untagged carcasses found in a stratum of recovery.
      - name: recovered
        description: The stratum's recoveries, with its share of the unreadable tags.
      - name: tagged_share
        description: The fitted share of a tagging stratum's carcasses that got a tag.
      - name: carcasses
        description: The fitted number of carcasses in a stratum of tagging.

  - name: int_carcass_records
    description: >
      One row per row of carcasses, with its week, its size class and the samples that it belongs
      to.

  - name: int_carcass_weekly_tallies
    description: >
      One row per row of carcass_weekly_tallies or carcass_jolly_seber, in the seasons that are
      counted from them.

  - name: int_carcass_classes
    description: >
      One row per population, year, sex, size class, length and week: the counts that carcass_open
      is fitted to. Recoveries without a known tag are not here.

  - name: int_carcass_traits
    description: >
      One row per population, year, sex, size class, class of length, trait and level: the sampled
      carcasses that carcass_open weights for its splits.

  - name: int_carcass_tag_loss
    description: >
      One row per population and year with a stated rate of tag loss, or with recoveries of
      carcasses that had two tags.

  - name: int_carcass_samples
    description: >
      One row per population and year: what was seen on the carcasses that were not rotten, and what
      carcass_seasons says of the season.

  - name: int_carcass_scale_ages
    description: >
      One row per population, year and age as read. Ages in carcasses win over scale_ages.

  - name: int_carcass_tag_codes
    description: >
      One row per population, year and tag code read from the clipped carcasses that were examined.

  - name: int_carcass_estimates
    description: >
      One row per carcass estimate: each total with its splits by age, sex and origin, the shares
      behind them, and eggs.

  - name: int_carcass_fits
    description: >
      One row per population and year: its spawners by every method, and the details of the
      stratified and open fits.

  - name: int_carcass_hatchery_fish
    description: One row per population and year with tags read from carcasses.

  - name: int_carcass_open_findings
    description: >
      One row per problem in Jolly-Seber statistics, double tags, tag loss or subsampled weeks.

  - name: int_carcass_reach_findings
    description: >
      One row per problem in unsurveyed_reaches, or reach that lacks carcasses or a length.

  - name: int_carcass_record_findings
    description: One row per problem in the rows of carcasses and carcass_recoveries.

  - name: int_carcass_result_findings
    description: One row per thing to know about how a season's carcass estimates came out.

  - name: int_carcass_scale_findings
    description: One row per problem in scale_ages.

  - name: int_carcass_tally_findings
    description: >
      One row per count of a season that is impossible, or that its other tables contradict.

  - name: int_carcass_weekly_findings
    description: One row per problem in carcass_weekly_tallies or carcass_weekly_recoveries.
