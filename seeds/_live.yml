anchors:
  - &population
    name: population
    data_type: varchar
    description: The river or stock, in your own spelling.
    config: {meta: {required: true, names: population}}
  - &year
    name: year
    data_type: integer
    description: Spawning year.
    config: {meta: {required: true, min: 1900, max: 2200}}

seeds:
  - name: passage_counts
    description: >
      One row per count of fish passing a weir, ladder, camera, sonar or tower: a whole day, or
      some minutes of it. A day with no row, or with an empty count, was missed and is filled in.
      Write 0 where you watched and no fish passed.
    config:
      meta:
        subject: live
        key: [population, year, site, started_at]
        counted: count
        split_by: [site]
        split_within: [started_at]
    columns:
      - *population
      - *year
      - name: started_at
        data_type: timestamp
        description: The date of a whole day's count, or the date and time at which a shorter one began.
        config: {meta: {required: true}}
      - name: minutes_counted
        data_type: double
        description: How long the count lasted. Empty means the whole day.
        config: {meta: {min: 0, max: 1440, unit: minutes}}
      - name: count
        data_type: integer
        description: >
          Fish that went up, less those that went back down, so it may be negative. Give it as
          counted, not expanded to the hour. Empty means not counted.
        config: {meta: {min: -1000000, max: 10000000, unit: fish}}
      - name: site
        data_type: varchar
        description: >
          One of several places side by side, such as two banks or two ladders. Sites are added up,
          so no fish may pass two of them.
        config: {meta: {names: site}}

  - name: live_captures
    description: >
      One row per fish in a two-event tagging study: marked alive in event 1, or examined for a mark
      in event 2, alive or as a carcass.
    config:
      meta:
        subject: live
        counted: count
        split_within: [captured_on]
        one_if_given: [tag_id, fork_length_mm]
        one_or_group: [event]
    columns:
      - *population
      - *year
      - name: event
        data_type: integer
        description: 1 for marking, and 2 for examining.
        config: {meta: {required: true, min: 1, max: 2}}
      - name: tag_id
        data_type: varchar
        description: >
          The tag's number. In event 2, empty means unmarked; write "lost", "TL" or "unreadable" for
          a marked fish whose number is unknown. In event 1, empty means a mark with no number.
      - name: captured_on
        data_type: date
        description: The day of the capture. Both events need it for strata of time.
      - name: reach
        data_type: varchar
        description: Where the fish was caught or found.
        config: {meta: {names: reach}}
      - name: sex
        data_type: varchar
        description: Sex, where it could be told.
        config: {meta: {allowed: [female, male]}}
      - name: fork_length_mm
        data_type: double
        description: Fork length, as measured in this event.
        config: {meta: {unit: mm, min: 150, max: 2000}}
      - name: count
        data_type: integer
        description: Fish that the row stands for. A row with a tag's number stands for one.
        config: {meta: {default: 1, min: 0, max: 1000000, unit: fish}}
      - name: fate
        data_type: varchar
        description: >
          In event 1, how a marked fish is known to have left before event 2: it went back
          downstream, died of handling, was harvested, or was taken for brood.
        config: {meta: {allowed: [downstream, died, harvested, brood]}}

  - name: live_counts
    description: >
      One row per reach and survey, on foot, by boat or from the air, with the live spawners seen.
      Include surveys that saw none.
    config:
      meta:
        subject: live
        key: [population, year, reach, surveyed_on]
        counted: count
        counted_by: surveyed_on
        split_by: [reach]
        split_within: [surveyed_on]
    columns:
      - *population
      - *year
      - name: surveyed_on
        data_type: date
        description: Date of the survey.
        config: {meta: {required: true}}
      - name: count
        data_type: double
        description: Live fish seen, or the mean of several observers. Empty means not surveyed.
        config: {meta: {min: 0, max: 10000000, unit: fish}}
      - name: reach
        data_type: varchar
        description: The reach or stream. Reaches are added up.
        config: {meta: {names: reach}}
      - name: dead_count
        data_type: integer
        description: Carcasses seen. They join the peak count where live.peak_includes_dead is set.
        config: {meta: {min: 0, max: 10000000, unit: fish}}
      - name: is_assumed_zero
        data_type: boolean
        description: >
          True for a count of 0 that is no survey, but your date for the start or the end of the
          run. Only the trapezoid uses it.
        config: {meta: {default: false}}

  - name: live_seasons
    description: >
      One row per population and year, with what turns its counts of live fish into spawners. A
      further row may give one reach its own survey life or observer efficiency.
    config: {meta: {subject: live, key: [population, year, reach]}}
    columns:
      - *population
      - *year
      - name: reach
        data_type: varchar
        description: Empty for the whole season. A reach's row holds only the next four columns.
        config: {meta: {names: reach}}
      - name: survey_life_days
        data_type: double
        description: Mean time that a spawner is alive in the surveyed reaches. There is no default.
        config: {meta: {min: 0.5, max: 365, unit: days}}
      - name: survey_life_se_days
        data_type: double
        description: Its standard error, as a figure for this year. A CV needs it.
        config: {meta: {min: 0, max: 365, unit: days}}
      - name: observer_efficiency
        data_type: double
        description: Fish counted for each fish present, as a fraction. There is no default.
        config: {meta: {min: 0.01, max: 2}}
      - name: observer_efficiency_se
        data_type: double
        description: Its standard error, as a figure for this year. A CV needs it.
        config: {meta: {min: 0, max: 2}}
      - name: run_starts_on
        data_type: date
        description: The first day on which fish could pass the counting site.
      - name: run_ends_on
        data_type: date
        description: The last day on which fish could pass it.
      - name: brood_removed
        data_type: integer
        description: Fish taken for brood after they were counted, or above the marking site.
        config: {meta: {min: 0, unit: fish}}
      - name: harvest_above
        data_type: double
        description: Fish harvested above the counting site, or above the marking site if there is no count.
        config: {meta: {min: 0, unit: fish}}
      - name: harvest_above_se
        data_type: double
        description: Its standard error. Empty takes the harvest as exact.
        config: {meta: {min: 0, unit: fish}}
      - name: harvest_between_sites
        data_type: double
        description: >
          Fish harvested between the marking site and a counting site further up. They come off the
          tagging estimate alone.
        config: {meta: {min: 0, unit: fish}}
      - name: jack_max_length_mm
        data_type: double
        description: >
          In a tagging study, a fish of this fork length or less is a jack. Jacks and large fish are
          then estimated apart.
        config: {meta: {unit: mm, min: 200, max: 1000}}
      - name: min_length_mm
        data_type: double
        description: In a tagging study, shorter fish are left out of the counts and of the estimate.
        config: {meta: {unit: mm, min: 150, max: 2000}}
      - name: split_length_mm
        data_type: double
        description: >
          Your own boundary between two strata of size, in place of those that live_stratified would
          choose. A fish of this length is in the upper one.
        config: {meta: {unit: mm, min: 150, max: 2000}}
      - name: is_used_in_calibration
        data_type: boolean
        description: False leaves the year out of the calibration of stream counts.
        config: {meta: {default: true}}
