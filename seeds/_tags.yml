anchors:
  - &stock
    name: stock
    data_type: varchar
    description: The driver stock, spelled as in the mixed stock analysis.
    config: {meta: {required: true, names: population}}
  - &run_year
    name: year
    data_type: integer
    description: Year of the catch and of the terminal run.
    config: {meta: {required: true, min: 1900, max: 2200}}
  - &brood_year
    name: brood_year
    data_type: integer
    description: Year in which the parents spawned.
    config: {meta: {required: true, min: 1900, max: 2200}}
  - &total_age
    name: age
    data_type: integer
    description: Total age, which is the year of the run less the brood year.
    config: {meta: {required: true, min: 1, max: 30, unit: years}}
  - &sampled_origin
    name: origin
    data_type: varchar
    description: The part of the driver stock whose ages these are.
    config: {meta: {allowed: [all, hatchery, natural], default: all}}
  - &reporting_agency
    name: reporting_agency
    data_type: varchar
    description: The agency that reported the record.
  - &species
    name: species
    data_type: integer
    description: RMIS species code, where 1 is Chinook.
  - &rmis_fishery
    name: fishery
    data_type: integer
    description: >
      RMIS fishery code: 10-19 troll, 20-29 net, 40-49 sport, 50 hatchery, 54 spawning ground.
    config: {meta: {min: 0}}
  - &sample_type
    name: sample_type
    data_type: integer
    description: >
      RMIS sample type: 1 catch known, 2 and 3 voluntary, 4 catch unknown, 5 not to be counted,
      6 indirect, 7 pass-through.
    config: {meta: {min: 1, max: 9}}
  - &fish_count
    data_type: integer
    config: {meta: {min: 0, unit: fish}}

seeds:
  - name: rmis_releases
    description: >
      One row per tag code or untagged release group, as downloaded from the Regional Mark
      Information System (RMIS) in format 4.1, 4.2 or 5.0. Other columns are ignored.
    config: {meta: {subject: tags, key: [tag_code_or_release_id]}}
    columns:
      - name: record_code
        data_type: varchar
        description: T for a group with tags, N for one that no tag represents.
        config: {meta: {allowed: [T, "N"]}}
      - name: tag_code_or_release_id
        data_type: varchar
        description: The tag code, or for an untagged group an id that starts with "!".
        config: {meta: {required: true}}
      - name: release_agency
        data_type: varchar
        description: The agency that released the fish.
      - *species
      - name: run
        data_type: integer
        description: RMIS run code, such as 1 spring, 2 summer, 3 fall or 8 upriver bright.
      - *brood_year
      - name: first_release_date
        data_type: varchar
        description: First day of release, as YYYYMMDD, YYYYMM or YYYY.
      - {name: first_release_date_year, data_type: integer, description: Its year if it comes in parts.}
      - {name: first_release_date_month, data_type: integer, description: Its month.}
      - {name: first_release_date_day, data_type: integer, description: Its day.}
      - name: last_release_date
        data_type: varchar
        description: Last day of release, as YYYYMMDD, YYYYMM or YYYY.
      - {name: last_release_date_year, data_type: integer, description: Its year if it comes in parts.}
      - {name: last_release_date_month, data_type: integer, description: Its month.}
      - {name: last_release_date_day, data_type: integer, description: Its day.}
      - {name: hatchery_location_code, data_type: varchar, description: RMIS code of the hatchery.}
      - {name: hatchery_location_name, data_type: varchar, description: Name of the hatchery.}
      - name: rearing_type
        data_type: varchar
        description: H hatchery, W wild, M mixed or U unknown. Wild groups are no hatchery's.
      - name: study_integrity
        data_type: varchar
        description: N normal, W warning, or D for a group that was destroyed and is left out.
      - name: cwt_1st_mark
        data_type: varchar
        description: >
          Mark code of the first group of tagged fish. It starts with 5 where the adipose fin was
          clipped, 0 where it was not and 9 where that is unknown.
      - <<: *fish_count
        name: cwt_1st_mark_count
        description: Tagged fish with that mark, already corrected for tag loss.
      - {name: cwt_2nd_mark, data_type: varchar, description: Mark code of the second tagged group.}
      - {<<: *fish_count, name: cwt_2nd_mark_count, description: Tagged fish with that mark.}
      - {name: non_cwt_1st_mark, data_type: varchar, description: Mark code of the first untagged group.}
      - {<<: *fish_count, name: non_cwt_1st_mark_count, description: Untagged fish with that mark.}
      - {name: non_cwt_2nd_mark, data_type: varchar, description: Mark code of the second untagged group.}
      - {<<: *fish_count, name: non_cwt_2nd_mark_count, description: Untagged fish with that mark.}

  - name: rmis_recoveries
    description: >
      One row per head or tag recovered, as downloaded from RMIS in format 4.1, 4.2 or 5.0. Other
      columns are ignored.
    config: {meta: {subject: tags}}
    columns:
      - *reporting_agency
      - name: recovery_id
        data_type: varchar
        description: The agency's id for the recovery, which should be unique in its run year.
      - name: run_year
        data_type: integer
        description: Year in which most of the run returns. Age is this less the brood year.
        config: {meta: {required: true, min: 1900, max: 2200}}
      - name: recovery_date
        data_type: varchar
        description: Day of the recovery, as YYYYMMDD, YYYYMM or YYYY.
      - {name: recovery_date_year, data_type: integer, description: Its year if it comes in parts.}
      - {name: recovery_date_month, data_type: integer, description: Its month.}
      - {name: recovery_date_day, data_type: integer, description: Its day.}
      - *rmis_fishery
      - {name: recovery_location_code, data_type: varchar, description: RMIS code of the place.}
      - name: detection_method
        data_type: varchar
        description: V where only clipped fish were checked for tags, E where all were, electronically.
      - name: tag_status
        data_type: integer
        description: >
          1 read, 2 no tag, 3 lost before reading, 4 unreadable, 7 unresolved, 8 head not processed,
          9 blank wire.
        config: {meta: {required: true, min: 1, max: 9}}
      - {name: tag_code, data_type: varchar, description: "The code read, for tag status 1."}
      - name: catch_sample_id
        data_type: varchar
        description: The id of the sample in rmis_catch_samples.
      - *sample_type
      - name: number_cwt_estimated
        data_type: double
        description: >
          The tagged fish of this code that the recovery stands for. Format 4.1 calls it
          estimated_number. Empty is neither 0 nor 1.
        config: {meta: {min: 0, aliases: [estimated_number]}}

  - name: rmis_catch_samples
    description: >
      One row per agency, year and sampled stratum of catch or escapement, as downloaded from RMIS.
      Other columns are ignored.
    config: {meta: {subject: tags}}
    columns:
      - <<: *reporting_agency
        config: {meta: {required: true}}
      - name: catch_year
        data_type: integer
        description: The run year of the stratum's recoveries.
        config: {meta: {required: true, min: 1900, max: 2200}}
      - name: catch_sample_id
        data_type: varchar
        description: The agency's id for the stratum. No recovery takes a stratum whose id is repeated.
        config: {meta: {required: true}}
      - *sample_type
      - {<<: *fish_count, name: number_caught, description: "The catch, or the escapement."}
      - {<<: *fish_count, name: number_sampled, description: Fish examined for tags.}
      - name: number_cwt_estimated
        data_type: double
        description: The expansion of each tag read. Format 4.1 calls it number_estimated.
        config: {meta: {min: 0, aliases: [number_estimated]}}
      - {<<: *fish_count, name: number_recovered_decoded, description: Tags read.}
      - {<<: *fish_count, name: number_recovered_no_cwts, description: Heads with no tag.}
      - {<<: *fish_count, name: number_recovered_lost_cwts, description: Tags lost before reading.}
      - {<<: *fish_count, name: number_recovered_unreadable, description: Unreadable tags.}
      - {<<: *fish_count, name: number_recovered_unresolved, description: Tags read but not resolved.}
      - {<<: *fish_count, name: number_recovered_not_processed, description: Heads not processed.}
      - {<<: *fish_count, name: number_recovered_pseudotags, description: Heads with blank wire.}

  - name: indicator_tag_codes
    description: One row per driver stock and tag code of the indicator stocks that stand for it.
    config: {meta: {subject: tags, key: [stock, tag_code]}}
    columns:
      - *stock
      - name: indicator
        data_type: varchar
        description: Name of the indicator stock. A driver stock's indicators are pooled.
      - name: tag_code
        data_type: varchar
        description: A code in rmis_releases.
        config: {meta: {required: true}}

  - name: recovery_areas
    description: >
      One row per rule that sends RMIS recoveries to one of your fisheries or terminal areas. A
      recovery must meet every condition that the rule gives. Where several rules fit, the longest
      location wins, then one with an RMIS fishery, then one with dates.
    config: {meta: {subject: tags}}
    columns:
      - name: fishery
        data_type: varchar
        description: Your ocean fishery, as in the fisheries table. Give this or terminal_area.
        config: {meta: {names: fishery}}
      - name: terminal_area
        data_type: varchar
        description: Your name for a terminal fishery, hatchery or spawning ground.
        config: {meta: {names: population}}
      - name: stock
        data_type: varchar
        description: >
          For a terminal area, the driver stock whose run it is part of; repeat the rule for a
          second stock. Empty counts every indicator's tags there, strays included.
        config: {meta: {names: population}}
      - name: rmis_fishery
        data_type: integer
        description: The RMIS fishery code that a recovery must have.
        config: {meta: {min: 0}}
      - name: rmis_location
        data_type: varchar
        description: The characters with which a recovery's location code must start.
      - name: starts_on
        data_type: date
        description: First day on which the rule holds.
      - name: ends_on
        data_type: date
        description: Last day on which the rule holds.

  - name: terminal_escapements
    description: >
      One row per terminal area and year whose recoveries have no expansion in RMIS. It is not
      needed where the area is a population with a carcass survey in this folder.
    config: {meta: {subject: tags, key: [terminal_area, year]}}
    columns:
      - name: terminal_area
        data_type: varchar
        description: A terminal area in recovery_areas.
        config: {meta: {required: true, names: population}}
      - *run_year
      - name: escapement
        data_type: double
        description: All fish, of any stock, that the carcasses examined are a sample of.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: escapement_variance
        data_type: double
        description: Variance of an estimated escapement. Leave it empty for a count.
        config: {meta: {min: 0}}
      - name: carcasses_examined
        data_type: integer
        description: Carcasses or fish examined for tags.
        config: {meta: {required: true, min: 1, unit: fish}}

  - name: stock_hatcheries
    description: >
      One row per driver stock and hatchery whose releases in rmis_releases give the stock's mark
      rates.
    config: {meta: {subject: tags, key: [stock, hatchery, run]}}
    columns:
      - *stock
      - name: hatchery
        data_type: varchar
        description: The hatchery's RMIS location code or name.
        config: {meta: {required: true}}
      - name: run
        data_type: integer
        description: The RMIS run code that belongs to the stock. Empty takes every run.
      - name: species
        data_type: integer
        description: RMIS species code, where 1 is Chinook.
        config: {meta: {default: 1}}
      - name: mark
        data_type: varchar
        description: What counts as marked in the fishery samples of this stock.
        config: {meta: {allowed: [adipose_clip, otolith, tag], default: adipose_clip}}

  - name: hatchery_releases
    description: >
      One row per driver stock and brood year, with its hatcheries' releases added up. With these
      or stock_hatcheries, the terminal run is split by origin.
    config: {meta: {subject: tags, key: [stock, brood_year]}}
    columns:
      - *stock
      - *brood_year
      - name: released
        data_type: bigint
        description: All hatchery fish released.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: marked
        data_type: bigint
        description: Those with the mark that is looked for in the fishery samples.
        config: {meta: {required: true, min: 0, unit: fish}}

  - name: indicator_tallies
    description: >
      One row per driver stock, year, age and fishery or terminal area, with its indicators' tags
      already expanded. Give a zero for a fishery that was sampled and had none.
    config:
      meta:
        subject: tags
        key: [stock, year, age, fishery, terminal_area]
        counted: expanded_tags
        split_by: [terminal_area]
        split_within: [age, fishery]
    columns:
      - *stock
      - *run_year
      - *total_age
      - name: fishery
        data_type: varchar
        description: The ocean fishery, as in the fisheries table. Give this or terminal_area.
        config: {meta: {names: fishery}}
      - name: terminal_area
        data_type: varchar
        description: Your name for a terminal fishery, hatchery or spawning ground.
        config: {meta: {names: population}}
      - name: expanded_tags
        data_type: double
        description: Tags recovered, expanded for sampling and for lost or unread tags.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: sampling_fraction
        data_type: double
        description: >
          Share of the fish that was examined for tags. Empty takes the fishery's
          cwt_sampling_fraction, or the setting tags.terminal_sampling_fraction.
        config: {meta: {min: 0, max: 1}}

  - name: terminal_age_samples
    description: >
      One row per driver stock, year, origin, stream and age, counting the fish aged in the field.
      Weighted by stream, they give the age distribution of the terminal run.
    config:
      meta:
        subject: tags
        key: [stock, year, origin, stream, age]
        counted: count
        split_by: [stream]
        split_within: [origin, age]
    columns:
      - *stock
      - *run_year
      - *sampled_origin
      - name: stream
        data_type: varchar
        description: The stream, weir or fishery sampled.
        config: {meta: {required: true}}
      - *total_age
      - name: count
        data_type: integer
        description: Fish of this age in the stream's sample.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: stream_weight
        data_type: double
        description: >
          The stream's size on any one scale, such as spawners or redds, on at least one of its
          rows. With no weights in a year, the samples are pooled.
        config: {meta: {min: 0}}

  - name: reported_age_distributions
    description: >
      One row per driver stock, year, distribution, origin and age, with an age distribution that
      was worked out elsewhere. Only the driver stock's terminal run cannot be had from other tables.
    config: {meta: {subject: tags, key: [stock, year, distribution, origin, age]}}
    columns:
      - *stock
      - *run_year
      - name: distribution
        data_type: varchar
        description: Whose ages these are, and whether in the ocean catch or the terminal run.
        config:
          meta:
            allowed: [driver_catch, driver_terminal, indicator_catch, indicator_terminal]
            default: driver_terminal
      - *sampled_origin
      - *total_age
      - name: proportion
        data_type: double
        description: This age's share of the fish.
        config: {meta: {required: true, min: 0, max: 1}}
      - name: sample_size
        data_type: integer
        description: Fish aged, at all ages together, if they can be taken as a random sample.
        config: {meta: {min: 1, unit: fish}}
