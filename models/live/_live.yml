anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &year {name: year, description: "{{ doc('year') }}"}
  - &age
    name: age
    description: adult or jack where the season has a jack length, and otherwise all.

models:
  - name: int_live_shifts
    description: >
      One row per site, day and shift that was counted by the hour, and one per site and day for the
      other days. squared_steps adds the squared changes in fish per minute between neighbouring hours.

  - name: live_tagging_fish
    description: >
      One row per row of live_captures, with the part that it plays. M counts those that are marked.
      C counts event 2 without seen_again, and R is C without the unmarked.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [input_file, input_line]}}
      - accepted_values:
          arguments:
            column_name: status
            values: [marked, removed, unmarked, recaptured, tag_lost, tag_unknown, seen_again]
    columns:
      - *population
      - *year
      - {name: event, description: "1 for marking, and 2 for examining."}
      - {name: tag_id, description: The tag as written.}
      - name: status
        description: >
          In event 1, marked or removed. In event 2, unmarked, recaptured, tag_lost, tag_unknown (a
          number that event 1 lacks) or seen_again.
      - {name: count, description: Fish that the row stands for.}
      - {name: fate, description: How a removed mark left.}
      - {name: is_recaptured, description: "In event 1, whether event 2 found this tag."}
      - {name: captured_on, description: The day of this capture.}
      - {name: reach, description: Its reach.}
      - {name: sex, description: The sex recorded at it.}
      - {name: fork_length_mm, description: The length measured at it.}
      - {name: marked_on, description: "For a recapture, the day of its marking."}
      - {name: reach_at_marking, description: "For a recapture, the reach in event 1."}
      - {name: sex_at_marking, description: "For a recapture, the sex in event 1."}
      - {name: length_at_marking_mm, description: "For a recapture, the length in event 1."}
      - {name: input_file, description: The file that has the row.}
      - {name: input_line, description: Its line there.}

  - name: int_live_fits
    description: >
      One row per population and year, with its estimates from live fish and the tables behind them.

  - name: daily_passage
    description: >
      One row per population, year and day that was counted or filled in, with all sites added. The
      days add up to the passage in passage_summary.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, day]}}
    columns:
      - *population
      - *year
      - {name: day, description: The date.}
      - {name: estimate, description: "Fish that passed upstream, net."}
      - name: se
        description: >
          Its standard error, which is 0 for a whole day's count. Filled days err together, so take
          the season's from passage_summary.
      - {name: is_filled, description: Whether any site missed the day.}

  - name: passage_summary
    description: >
      One row per population, year and input table, from the fish seen at a site to the spawners.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, counted_from]}}
    columns:
      - *population
      - *year
      - {name: counted_from, description: "passage_counts, or barrier_counts in a river with no redds."}
      - {name: first_day, description: The first day that was counted.}
      - {name: last_day, description: The last day that was counted.}
      - {name: days_counted, description: Days with nothing filled in.}
      - {name: days_filled, description: "Days filled in, with those of the tails."}
      - {name: fish_seen, description: "The sum of the counts, before any expansion."}
      - {name: fish_filled, description: Fish on the days that were filled in.}
      - {name: share_filled, description: fish_filled over passage.}
      - {name: tails_from, description: "other_years or run_dates, where a tail was filled in."}
      - {name: passage, description: Fish that passed the site.}
      - {name: passage_se, description: Its standard error.}
      - {name: removed, description: Brood and harvest above the site.}
      - {name: spawners, description: The passage less those removed.}

  - name: live_strata
    description: >
      One row per population, year, class of size, way of stratifying and stratum. Every way that the
      recaptures allow is shown, and none is the pooled estimate.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, age, stratified_by, stratum]}}
      - accepted_values:
          arguments:
            column_name: stratified_by
            values: [none, size, sex, sex_and_size, time]
    columns:
      - *population
      - *year
      - *age
      - {name: stratified_by, description: "none, size, sex, sex_and_size or time."}
      - {name: stratum, description: The stratum's number.}
      - {name: is_used, description: Whether live_stratified uses this way.}
      - {name: sex, description: The stratum's sex.}
      - {name: from_length_mm, description: "Its shortest length, on the scale of event 1."}
      - {name: below_length_mm, description: The length at which the next stratum starts.}
      - {name: first_marked_on, description: Its first day of marking.}
      - {name: last_marked_on, description: Its last day of marking.}
      - name: marked
        description: M. Fish with no length or sex are shared among the strata, so it may not be whole.
      - {name: examined, description: "C. Empty for strata of time, which share their second samples."}
      - {name: recaptured, description: R.}
      - {name: fish, description: "The stratum's estimate, before brood and harvest come off."}

  - name: live_selectivity_tests
    description: >
      One row per population, year, class of size, trait and event: whether the event caught all
      kinds of fish alike. A pooled estimate is biased where both events are selective.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, age, trait, event]}}
    columns:
      - *population
      - *year
      - *age
      - {name: trait, description: "size, sex, time or place."}
      - name: event
        description: The event tested. C against R tests event 1, and M against R tests event 2.
      - {name: statistic, description: "Kolmogorov and Smirnov's D for size, and otherwise chi-square."}
      - {name: p_value, description: The chance of so large a statistic if the event is not selective.}
      - {name: is_selective, description: Whether p_value is under 0.05.}

  - name: live_reach_counts
    description: One row per population, year and reach with counts of live fish.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, year, reach]}}
    columns:
      - *population
      - *year
      - {name: reach, description: The reach.}
      - {name: surveys, description: "Surveys with a count, without assumed zeros."}
      - {name: peak_count, description: "The highest count, with carcasses if live.peak_includes_dead is set."}
      - {name: peak_counted_on, description: The day of that count.}
      - {name: first_surveyed_on, description: The day of the first survey that could give the peak count.}
      - {name: last_surveyed_on, description: The day of the last such survey.}
      - {name: trapezoid_fish_days, description: "The area under straight lines between the counts, with any triangles beyond them."}
      - {name: trapezoid_se, description: Its standard error.}
      - {name: gaussian_fish_days, description: The area under the fitted curve.}
      - {name: gaussian_se, description: Its standard error.}
      - {name: curve_peaks_on, description: The day of the curve's peak.}
      - {name: curve_spread_days, description: The curve's standard deviation.}
      - {name: survey_life_days, description: The survey life that was used.}
      - {name: observer_efficiency, description: The observer efficiency that was used.}

  - name: int_live_findings
    description: One row per problem in the tables of live fish.
