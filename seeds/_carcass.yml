anchors:
  - &population
    name: population
    data_type: varchar
    description: The river or stock, in your own spelling.
    config: {meta: {required: true, names: population}}
  - &year
    name: year
    data_type: integer
    description: Spawning year. A survey that runs past New Year keeps the year in which it began.
    config: {meta: {required: true, min: 1900, max: 2200}}
  - &survey_period
    name: survey_period
    data_type: integer
    description: >
      Your own number for the pass over the river, where passes are not calendar weeks. Numbers
      are equally spaced in time, so skip the number of a missed pass. Fill it in every row of a
      season's carcasses and recoveries, or in none.
    config: {meta: {min: 1, max: 200}}
  - &size_class
    name: size_class
    data_type: varchar
    description: Jack or adult by length, where the week's count is split that way.
    config: {meta: {allowed: [jack, adult]}}

seeds:
  - name: carcasses
    description: >
      One row per carcass at first sight, or per batch of like untagged carcasses. Record a survey
      that found nothing as a row with a count of 0, because a week without rows counts as missed.
    config:
      meta:
        subject: carcass
        counted: count
        counted_by: surveyed_on
        split_by: [reach, sex, condition]
        split_within: [surveyed_on]
        one_if_given: [tag_id, fork_length_mm, scale_age, cwt_code]
        one_or_group: [sex, condition, spawn_status, is_ad_clipped, cwt_status]
    columns:
      - *population
      - *year
      - name: surveyed_on
        data_type: date
        description: The day on which the carcass was first seen.
        config: {meta: {required: true}}
      - name: tag_id
        data_type: varchar
        description: The tag put on the carcass. Empty means counted and chopped.
      - name: count
        data_type: integer
        description: >
          Carcasses that the row stands for. A row with a tag stands for one. It may be empty where
          the row describes one fish, and otherwise empty means not surveyed.
        config: {meta: {default: 1, min: 0, max: 1000000}}
      - name: reach
        data_type: varchar
        description: The reach in which the carcass was found.
        config: {meta: {names: reach}}
      - name: sex
        data_type: varchar
        description: Sex, where it could be told.
        config: {meta: {allowed: [female, male]}}
      - name: fork_length_mm
        data_type: double
        description: Fork length.
        config: {meta: {unit: mm, min: 150, max: 2000}}
      - name: condition
        data_type: varchar
        description: >
          Fresh (F1, dead under a week), decayed (D2, one to two weeks) or rotten (N). Rotten
          carcasses count towards escapement and are left out of lengths, sex, age, clips and
          spawning success.
        config:
          meta: {allowed: [fresh, decayed, rotten], codes: {F1: fresh, D2: decayed, "N": rotten}}
      - name: spawn_status
        data_type: varchar
        description: >
          Spawned (1, under a third of the eggs left), partly_spawned (2), unspawned (3, over two
          thirds left) or undetermined (4, the same as empty).
        config:
          meta:
            allowed: [spawned, partly_spawned, unspawned, undetermined]
            codes: {"1": spawned, "2": partly_spawned, "3": unspawned, "4": undetermined}
      - name: is_ad_clipped
        data_type: boolean
        description: Whether the adipose fin was clipped. Empty means not examined.
      - name: scale_age
        data_type: integer
        description: Age as read from scales, before any correction.
        config: {meta: {unit: years, min: 1, max: 10}}
      - name: cwt_code
        data_type: varchar
        description: The code of the coded-wire tag, where one was read.
      - name: cwt_status
        data_type: varchar
        description: >
          What became of a clipped carcass's snout, namely no_snout (not taken, or lost), no_tag,
          unreadable (a tag was found but lost or not read) or read. Empty means read where there
          is a cwt_code, and no_snout where there is none.
        config: {meta: {allowed: [no_snout, no_tag, unreadable, read]}}
      - name: is_chopped
        data_type: boolean
        description: >
          True for a carcass that has a tag_id but was chopped at first sight, and so was never
          released. A carcass without a tag_id is always taken as chopped.
        config: {meta: {default: false, matters_with: tag_id}}
      - *survey_period
      - name: tags_applied
        data_type: integer
        description: 2 where the carcass was given a second tag, to measure tag loss. Empty means one.
        config: {meta: {min: 0, max: 2}}

  - name: carcass_recoveries
    description: One row per sighting of a carcass that already had a tag.
    config: {meta: {subject: carcass}}
    columns:
      - *population
      - *year
      - name: tag_id
        data_type: varchar
        description: >
          The tag as read. Where it could not be read, write "unreadable" or leave the cell empty.
          The column itself is required.
      - name: surveyed_on
        data_type: date
        description: The day of the sighting.
        config: {meta: {required: true}}
      - name: is_chopped
        data_type: boolean
        description: False where the carcass was left in the river with its tag.
        config: {meta: {default: true}}
      - name: reach
        data_type: varchar
        description: The reach in which the carcass was seen again.
        config: {meta: {names: reach}}
      - *survey_period
      - name: tags_found
        data_type: integer
        description: >
          For a carcass that was given two tags, how many it still had. Whichever is left, write
          the carcass's own tag_id.
        config: {meta: {min: 1, max: 2}}

  - name: carcass_tallies
    description: >
      One row per population and year, with the totals of a carcass survey. Rows in carcasses
      take its place.
    config: {meta: {subject: carcass, key: [population, year]}}
    columns:
      - *population
      - *year
      - name: tagged
        data_type: integer
        description: Carcasses tagged and left in the river.
        config: {meta: {required: true, min: 0}}
      - name: captured
        data_type: integer
        description: Carcasses at first sight, tagged or not. Recoveries are not counted again.
        config: {meta: {required: true, min: 0}}
      - name: recovered
        data_type: integer
        description: Tagged carcasses that were seen again, each counted once.
        config: {meta: {required: true, min: 0}}

  - name: carcass_weekly_tallies
    description: >
      One row per population, year and week, or per sex and size class within the week, for a
      season without a row per carcass. Count each carcass in one row only: an empty sex means
      unknown, not the week's total. A week without rows counts as missed.
    config:
      meta:
        subject: carcass
        key: [population, year, week, sex, size_class]
        counted: captured
        counted_by: week
        split_by: [sex, size_class]
        split_within: [week]
    columns:
      - *population
      - *year
      - name: week
        data_type: integer
        description: Calendar or survey week. Past New Year keep counting (53, 54 and so on).
        config: {meta: {required: true, min: 1, max: 200}}
      - name: captured
        data_type: integer
        description: Carcasses at first sight, tagged or not.
        config: {meta: {required: true, min: 0}}
      - name: tagged
        data_type: integer
        description: Of those, the number tagged and left in the river.
        config: {meta: {min: 0}}
      - name: sex
        data_type: varchar
        description: Sex, where the week's count is split that way.
        config: {meta: {allowed: [female, male]}}
      - *size_class

  - name: carcass_weekly_recoveries
    description: >
      One row per population, year, week of tagging and week of first recovery, or per size class
      within those. It goes with carcass_weekly_tallies, and cells with no recoveries need no row.
    config:
      meta:
        subject: carcass
        key: [population, year, tag_week, recovery_week, size_class]
        counted: recovered
        counted_by: recovery_week
        split_by: [tag_week, size_class]
        split_within: [recovery_week]
    columns:
      - *population
      - *year
      - name: tag_week
        data_type: integer
        description: The week in which the carcasses were tagged. Empty for unreadable tags.
        config: {meta: {min: 1, max: 200}}
      - name: recovery_week
        data_type: integer
        description: The week in which they were first seen again.
        config: {meta: {required: true, min: 1, max: 200}}
      - name: recovered
        data_type: integer
        description: Tagged carcasses recovered.
        config: {meta: {required: true, min: 0}}
      - *size_class

  - name: carcass_subsampling
    description: >
      One row per population, year and week in which crews handled only some of the carcasses that
      they came upon. The other tables hold the carcasses that were handled.
    config: {meta: {subject: carcass, key: [population, year, week]}}
    columns:
      - *population
      - *year
      - name: week
        data_type: integer
        description: The survey_period, or else the week as carcass_weeks numbers it.
        config: {meta: {required: true, min: 1, max: 200, aliases: [survey_period]}}
      - name: handled_one_in
        data_type: double
        description: 2 where every second carcass was handled, and so on. A week with no row has 1.
        config: {meta: {required: true, min: 1, max: 1000}}

  - name: carcass_seasons
    description: >
      One row per population and year, with what is decided or known for the season as a whole.
      Rows in carcasses take the place of its counts.
    config: {meta: {subject: carcass, key: [population, year]}}
    columns:
      - *population
      - *year
      - name: jack_max_length_mm
        data_type: double
        description: The year's cut-off. A fish of this fork length or less is a jack.
        config: {meta: {unit: mm, min: 200, max: 1000}}
      - name: eggs_per_female
        data_type: double
        description: Eggs laid by a fully spawned female. Empty takes the setting of that name.
        config: {meta: {min: 1, max: 20000}}
      - name: hatchery_clip_rate
        data_type: double
        description: The share of returning hatchery fish that have an adipose clip, as a fraction.
        config: {meta: {min: 0.0001, max: 1}}
      - name: examined_for_clips
        data_type: integer
        description: Fresh and decayed carcasses examined for an adipose clip.
        config: {meta: {min: 0}}
      - name: ad_clipped
        data_type: integer
        description: Of those, the number with a clip.
        config: {meta: {min: 0}}
      - name: snouts_taken
        data_type: integer
        description: Snouts of clipped carcasses that reached the laboratory.
        config: {meta: {min: 0}}
      - name: cwts_found
        data_type: integer
        description: Of those, the number with a coded-wire tag.
        config: {meta: {min: 0}}
      - name: cwts_read
        data_type: integer
        description: Of those, the number whose code was read.
        config: {meta: {min: 0}}
      - name: expanded_hatchery_carcasses
        data_type: double
        description: >
          Hatchery fish among the carcasses examined, by tag expansion and production multiplier,
          for a season whose recoveries by tag code are lost.
        config: {meta: {min: 0}}
      - name: scales_read
        data_type: integer
        description: The number of fish behind the shares in scale_ages, where it gives shares.
        config: {meta: {min: 1}}
      - name: fully_spawned_females
        data_type: double
        description: >
          Fully spawned females in the whole run, as worked out from the carcass_petersen
          estimate, for a season without a row per carcass.
        config: {meta: {min: 0}}
      - name: partly_spawned_females
        data_type: double
        description: Partly spawned females in the whole run, likewise.
        config: {meta: {min: 0}}
      - name: tag_loss_rate
        data_type: double
        description: >
          The chance that one tag is lost before its carcass is found again, as a fraction, for a
          season without double tags.
        config: {meta: {min: 0, max: 0.9}}
      - name: tag_loss_se
        data_type: double
        description: The standard error of that rate. Empty takes it as exact.
        config: {meta: {min: 0, max: 0.5}}

  - name: carcass_jolly_seber
    description: >
      One row per population, year and week, or per sex and size class within the week, for a
      season that is kept as Jolly-Seber statistics. A week without rows counts as missed. Rows in
      carcasses or carcass_weekly_tallies take its place.
    config:
      meta:
        subject: carcass
        key: [population, year, week, sex, size_class]
        counted: handled
        split_by: [sex, size_class]
        split_within: [week]
    columns:
      - *population
      - *year
      - name: week
        data_type: integer
        description: The week or survey period. Numbers are equally spaced in time.
        config: {meta: {required: true, min: 1, max: 200, aliases: [period, survey_period]}}
      - name: sex
        data_type: varchar
        description: Sex, where the statistics are kept that way.
        config: {meta: {allowed: [female, male]}}
      - name: size_class
        data_type: varchar
        description: Jack or adult. If jacks are kept apart, write adult in the other rows.
        config: {meta: {allowed: [jack, adult]}}
      - name: handled
        data_type: integer
        description: Carcasses handled, with a tag or without (n).
        config: {meta: {required: true, min: 0}}
      - name: resighted
        data_type: integer
        description: Of those, the number with a tag from an earlier week (m).
        config: {meta: {required: true, min: 0}}
      - name: released
        data_type: integer
        description: Of those handled, the number left in the river with a tag (R).
        config: {meta: {required: true, min: 0}}
      - name: seen_later
        data_type: integer
        description: Of those released, the number found in a later week (r).
        config: {meta: {required: true, min: 0}}
      - name: missed
        data_type: integer
        description: >
          Carcasses tagged earlier, missed this week and found later (z). It follows from the other
          counts, and is checked against them.
        config: {meta: {min: 0}}

  - name: reaches
    description: One row per population and surveyed reach.
    config: {meta: {subject: carcass, key: [population, reach]}}
    columns:
      - *population
      - &reach
        name: reach
        data_type: varchar
        description: The reach, as your other tables name it.
        config: {meta: {required: true, names: reach}}
      - name: length_km
        data_type: double
        description: Length along the river.
        config: {meta: {unit: km, min: 0.001}}
      - name: is_above_trap
        data_type: boolean
        description: Whether the reach lies above the smolt trap.

  - name: unsurveyed_reaches
    description: >
      One row per population, year and reach that the carcass survey left out that year. Its
      spawners are added to each of the season's carcass estimates.
    config: {meta: {subject: carcass, key: [population, year, reach]}}
    columns:
      - *population
      - *year
      - *reach
      - name: spawners
        data_type: double
        description: >
          Spawners to add. Empty takes the reach's mean over the years in which it was surveyed.
        config: {meta: {min: 0}}
      - name: variance
        data_type: double
        description: The variance of the spawners that you give.
        config: {meta: {min: 0}}

  - name: scale_ages
    description: >
      One row per population, year and age, for a season without ages in carcasses. A season
      gives either counts as read or finished shares.
    config: {meta: {subject: carcass, key: [population, year, age]}}
    columns:
      - *population
      - *year
      - name: age
        data_type: integer
        description: Total age.
        config: {meta: {required: true, unit: years, min: 1, max: 10}}
      - name: count
        data_type: integer
        description: Fish whose scales were read as this age.
        config: {meta: {min: 0}}
      - name: share
        data_type: double
        description: The share of the run of this age, as a fraction. It is not corrected again.
        config: {meta: {min: 0, max: 1}}

  - name: scale_validations
    description: >
      One row per known age and age as read, from scales of fish whose age a tag gave. A season
      takes the rows of its own population and year, else those of its population with no year,
      else those of its year with no population, else those with neither.
    config: {meta: {subject: carcass, key: [population, year, known_age, read_age]}}
    columns:
      - name: population
        data_type: varchar
        description: The population whose readings these correct. Empty means any.
        config: {meta: {names: population}}
      - name: year
        data_type: integer
        description: The spawning year whose readings these correct. Empty means any.
        config: {meta: {min: 1900, max: 2200}}
      - name: known_age
        data_type: integer
        description: The true age.
        config: {meta: {required: true, unit: years, min: 1, max: 10}}
      - name: read_age
        data_type: integer
        description: The age that the reader gave.
        config: {meta: {required: true, unit: years, min: 1, max: 10}}
      - name: count
        data_type: integer
        description: Fish with this pair of ages.
        config: {meta: {required: true, min: 0}}

  - name: basin_totals
    description: >
      One row per population, year and larger total of which the population is a part, such as
      its basin's natural spawners or in-river run.
    config: {meta: {subject: carcass, key: [population, year, basin, age]}}
    columns:
      - *population
      - *year
      - name: basin
        data_type: varchar
        description: Your name for the larger total.
        config: {meta: {required: true}}
      - name: total
        data_type: double
        description: Fish in that total, the population's own included.
        config: {meta: {required: true, min: 1}}
      - name: age
        data_type: varchar
        description: The fish that the total counts.
        config: {meta: {default: all, allowed: [all, adult, jack]}}
