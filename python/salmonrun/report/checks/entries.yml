# What each check and caution means, and what to do about it, by subject and then by name.
# `make docs` writes docs/checks.md from this, and refuses if the code raises other names.

Files, sheets and headers:
  ambiguous_sheet:
    means: Several sheets of a workbook could be the table.
    do: Give one the table's name, or list the sheets to read in `files`.
  assumed_encoding:
    means: The file is not UTF-8, so it was read as Windows-1252.
    do: If its letters look wrong, save it as CSV UTF-8 or set `input.encoding`.
  empty_file:
    means: A table's file has nothing in it.
    do: Fill it or delete it.
  file_too_large:
    means: The file is past a limit on its size, rows or columns.
    do: Split it, or remove what is not data.
  hidden_sheet:
    means: A hidden sheet was read as a table.
    do: Unhide it if it is data. If not, list it in `input.ignore`.
  missing_column:
    means: The file lacks a required column, or one that your mapping reads.
    do: Add the column, or map it with `columns`, `constants` or `year_from`.
  missing_header:
    means: No row near the top has the table's column names.
    do: Add a header, or map your own with `columns`.
  missing_mapped_column:
    means: The mapping names a header that this file lacks. Without a count, each row is one.
    do: Add this file's header to the list in `columns`.
  misspelled_column:
    means: A column that looks meant for reading is not read.
    do: Rename it, map it in `columns`, or list it in `ignore_columns`.
  no_tables:
    means: No input table was read from the folder.
    do: Name the files after their tables, or run `salmonrun map`.
  repeated_column:
    means: Two columns stand for the same thing.
    do: Keep one.
  table_given_twice:
    means: Two files seem to hold the same rows or season, so fish could count twice.
    do: Remove one, or list it in `input.ignore`.
  unclosed_quote:
    means: A quotation mark, such as a ditto, opens a cell that swallows the next rows.
    do: Close or remove it.
  unknown_encoding:
    means: The file's letters cannot be decoded.
    do: Save it as CSV UTF-8, or set `input.encoding`.
  unknown_file:
    means: A file is not read, since no table has its name and no mapping names it.
    do: Rename it, run `salmonrun map`, or list it in `input.ignore`.
  unknown_sheet:
    means: A sheet is not read. It is a warning if the sheet looks like a table.
    do: Rename it, run `salmonrun map`, or list it in `input.ignore`.
  unread_column:
    means: These columns are not read.
    do: Map any that matters. List the rest in `ignore_columns`.
  unreadable_file:
    means: The file is damaged, locked, behind a password or not what its name says.
    do: Close it in other programs, and save it again without a password.
  unsupported_file:
    means: Files of this type cannot be read as tables.
    do: Save it as CSV, Excel or Parquet, or use `salmonrun import`.

Rows and cells:
  ambiguous_date:
    means: The dates could be day first or month first.
    do: Set `input.date_order`.
  ambiguous_number:
    means: A number such as `1,210` could have a decimal mark or a thousands mark.
    do: Set `input.decimal_mark`.
  date_far_from_year:
    means: A date with a two-digit year falls far from its row's year.
    do: Correct it, or set `input.date_order = "year_first"`.
  day_first_dates:
    means: A date was read day first, because others in the file must be.
    do: Set `input.date_order` to be sure.
  default_used:
    means: An empty cell was read as the column's default, or an empty count as 1.
    do: If empty means something else, fill it in or give `""` a meaning in `codes`.
  empty_count:
    means: >-
      An empty count is taken as not surveyed, and its row is left out. For a trap's catch it is an
      error.
    do: >-
      Write the count, or give `""` a meaning in `codes`. For an uncounted catch, set its period's
      `is_used` to false.
  failed_lookup:
    means: A cell shows `#N/A`, and is read as empty.
    do: Mend the lookup if the cell should have a value.
  footer_rows:
    means: The last rows were left out as a footer.
    do: Check that none is data. `footer_starts` and `footer_rows` say where a footer begins.
  hidden_rows:
    means: Hidden or filtered rows were read like the others.
    do: Delete any that should not count.
  merged_cells:
    means: The cells under a merged cell are read as empty.
    do: Unmerge them, and fill the value down.
  missing_value:
    means: A required cell is empty.
    do: Fill it in, or delete the row.
  mixed_date_orders:
    means: A date goes against the order of day and month in the rest of its column.
    do: Write all dates alike, best as 2012-10-25.
  mixed_decimal_marks:
    means: A column has both a point and a comma as its decimal mark.
    do: Use one.
  mixed_rows:
    means: >-
      An unread column looks like a species, run, stage or station with several values, but all its
      rows count alike.
    do: Choose the rows with `keep`, or list the column in `ignore_columns`.
  name_respelled:
    means: Names that differ only in case, spaces or a final .0 were read as one.
    do: Nothing, unless they are different things. Then rename one.
  not_a_date:
    means: The cell is no date, or no such day exists.
    do: Write a date with its year, such as 2012-10-25.
  not_a_number:
    means: The cell is no number.
    do: Correct it, or empty it if the value is unknown.
  not_a_whole_number:
    means: A count or the like has a fraction. Nothing is rounded.
    do: Correct it.
  not_allowed:
    means: The column does not take this value.
    do: Correct it, or translate your code in `codes`.
  not_yes_or_no:
    means: The cell is neither yes nor no.
    do: Write Y or N, or translate your code in `codes`.
  out_of_range:
    means: The number is outside the column's range.
    do: Correct it. If the whole column is off, give its unit in `units`.
  placeholder_zero:
    means: A formula shows 0, which may be what a program saved without working it out.
    do: Open the workbook in Excel and save it.
  point_zero_removed:
    means: Ids such as `7.0` were read as `7`.
    do: Nothing.
  read_across:
    means: >-
      Columns of weeks or dates were read as rows. An empty cell is not counted, and is not zero.
    do: Write 0 where a survey found nothing.
  repeated_header:
    means: A row that repeats the header was left out.
    do: Nothing.
  repeated_key:
    means: Two rows have the same key. An empty cell equals another.
    do: Delete the copy, or add what tells them apart.
  row_above_header:
    means: A row above the header looks like data, as after a sort.
    do: Move the header back to the top.
  season_split_at_new_year:
    means: One season seems to be cut in two at New Year.
    do: Give all its rows the year in which it began, by hand or with `year_from`.
  similar_names:
    means: Two names differ only in accents or punctuation, and are kept apart.
    do: If they are one, spell them alike.
  spoiled_by_spreadsheet:
    means: An id looks as if a spreadsheet made a date or a rounded number of it.
    do: Format the column as text, and enter it again.
  spreadsheet_error:
    means: A cell shows an error such as `#DIV/0!`, or its formula has no saved result.
    do: Mend the formula, and save the workbook in Excel.
  swapped_day_and_month:
    means: Excel seems to have swapped day and month in some dates.
    do: Open the original file again with its own order of dates.
  time_not_read:
    means: Dates are read as midnight, while the times beside them are not read.
    do: Join the two columns with `combine`.
  too_few_cells:
    means: A row is shorter than the header, so its last columns are read as empty.
    do: Check that no cell is missing earlier in the row.
  too_many_cells:
    means: A row is longer than the header, as when `1,210` is not quoted.
    do: Put quotation marks around the value that holds the delimiter.
  total_counted_as_fish:
    means: A row looks like the total of others, and is added to them.
    do: If it is their total, delete it or leave it out with `drop`.
  totals_row:
    means: A row of totals was left out. It is an error if the row could pass for a record.
    do: Delete it, or leave it out with `drop` or `footer_starts`.
  wrong_type:
    means: >-
      In Data Docs, a cell is not of its column's type. The command gives the exact cause, such as
      `not_a_date`.
    do: Correct the cell.

Settings and mappings:
  failed_expression:
    means: A mapping's `sql` or `keep_if` fails on this row.
    do: Correct the cell or the expression. `try_cast` makes a bad cell empty.
  invalid_setting:
    means: A setting has a value that it cannot take.
    do: See the allowed values in [settings](settings.md).
  row_read_twice:
    means: Two mappings read the same row, so its fish would count twice.
    do: Give each its own `files`, or its own rows with `keep`.
  rows_left_out:
    means: Your filter, or `distinct`, left out some rows.
    do: Check that the number is what you expect.
  rows_of_another_table:
    means: >-
      A file holds several tables, and rows that fill only another's columns were left out of this
      one.
    do: Choose each table's rows with `keep`.
  settings_syntax:
    means: >-
      `salmonrun.toml` is not valid TOML.
    do: Correct the line. Text needs straight quotation marks.
  shadowed_setting:
    means: A setting has no effect, because another setting or the file's own column wins.
    do: Remove the one that you do not want.
  unconfirmed_setting:
    means: >-
      `salmonrun map` guessed some settings, and they are in use.
    do: Correct each if need be, and delete its `# CONFIRM`.
  unknown_setting:
    means: There is no such setting, table or column.
    do: Correct its spelling from [settings](settings.md) or [input tables](input-tables.md).
  unmatched_setting:
    means: A setting matches no file, column or value.
    do: Correct its spelling. It may stay if it is for another season.
  year_replaced:
    means: >-
      `year_from` gave another year than the file's own, and is used.
    do: Check which is the year of spawning.

Importing:
  bad_covariate:
    means: An escapeMR file's sex or length could not be used, and is left out.
    do: Correct the file of covariates, and import again.
  bad_escapemr_file:
    means: An escapeMR file is not laid out as expected.
    do: Correct the line that is named, and import again.
  bad_jolly_seber_file:
    means: A row of Jolly-Seber statistics cannot be read.
    do: Correct the line that is named, and import again.
  conflicting_row:
    means: An imported row contradicts one that the folder has. Nothing was written.
    do: Decide which is right, and remove or correct the other.
  empty_period:
    means: >-
      A period is empty in every capture history. It is taken as not surveyed, unless it has chops.
    do: If it was surveyed, write 0 in its cells.
  periods_renumbered:
    means: Unequal intervals were turned into period numbers with gaps.
    do: Check the numbers against your dates.
  tag_never_seen:
    means: A capture history has no sighting, and is left out.
    do: Correct it if the carcass was tagged.
  unknown_sex:
    means: A sex other than F or M was read as unknown.
    do: Correct it if it is known.

Archives and the exchange:
  ages_all_zero:
    means: A NOSA row's age shares are all 0, so no fish were aged. They are left out.
    do: Nothing.
  ages_do_not_add_up:
    means: A NOSA row's age shares miss 1 by more than 0.02. They are kept as given.
    do: Ask the agency. A brood table that uses them will be off by as much.
  brood_year_unknown:
    means: A row of outmigrants has no ages, so its brood year cannot be told. It is left out.
    do: Import again with `--smolt-age`.
  cax_field_missing:
    means: The exchange needs a field that salmonrun cannot know.
    do: Add it to `cax_series`, then build and [export](archives.md#exporting) again.
  cax_remark:
    means: An exported record may not mean what the exchange's readers expect.
    do: Read it before you submit.
  cax_row_fits_nothing:
    means: A row of `cax_series` names a population, method or source that has no estimate.
    do: Check its names against `estimates`.
  cax_rule_broken:
    means: An exported record breaks a rule of the exchange's standard.
    do: Correct `cax_series` or the figure, then build and export again.
  columns_read:
    means: This lists what each column of a GrandTab table was taken to count, and where.
    do: Check it against the table. `--place` names a column's place.
  figure_in_null_record:
    means: A NOSA row says that it has no estimate, yet has a number. The number is left out.
    do: If it is real, set NullRecord to No and import again.
  impossible_figure:
    means: An archive's figure is negative, such as -99, or is a share above 1. It is left out.
    do: If it is a slip, correct it and import again.
  kept_as_index:
    means: NuSEDS does not class the figure as a true abundance, so it is a `spawner_index`.
    do: Nothing. It is put on the scale of spawners where a sound estimate overlaps it.
  limits_left_out:
    means: An archive's limits have no estimate, miss it, or have no usable alpha.
    do: Ask the agency. The figure's caution quotes them.
  limits_rescaled:
    means: An archive's limits were not 95% limits, and were stretched or shrunk to those.
    do: Nothing. The figure's caution quotes the limits as given.
  limits_without_alpha:
    means: An archive gives limits without their level. They are taken as 95% limits.
    do: If they are not, fill in the alpha column and import again.
  no_figure:
    means: A NuSEDS row has no number. Its year stays empty, and is not zero.
    do: Nothing.
  not_a_count:
    means: A NuSEDS number stands in a year without a count, or with presence alone. It is left out.
    do: If it is a count, type it into `reported_estimates`.
  not_a_year:
    means: A row of GrandTab has no year that can be read.
    do: Correct or delete the row, and import again.
  not_exported:
    means: A population has no estimate of spawners or outmigrants. An index is never exported.
    do: Nothing.
  null_record:
    means: The agency states that it has no estimate for the year.
    do: Nothing.
  other_species:
    means: An archive's rows of species other than Chinook were left out.
    do: Give `--species` to keep them.
  series_repeated:
    means: Two rows of an archive give different figures for one series and year. Both are kept.
    do: Choose between them in `preferred_methods`.
  simulated_data:
    means: Some exported records rest on simulated data, and say so.
    do: Do not submit them.
  unknown_count:
    means: A GrandTab row has a kind of count that salmonrun does not know. It is left out.
    do: If it counts spawners, change its kind to In-River Count and import again.
  unread_sheet:
    means: A sheet of the imported workbook holds no table of the archive.
    do: Nothing.
  zero_for_blank:
    means: An archive's total is 0, while a part of it, such as the adults, is not. The 0 is left out.
    do: Nothing. If you know the total, type it into `reported_estimates`.

Estimates of any kind:
  choice_fits_no_estimate:
    means: A row of `preferred_methods` fits no estimate, so the usual order holds.
    do: Check its names against `estimates`.
  choice_is_empty:
    means: A row of `preferred_methods` has no method and no source.
    do: Give at least one.
  count_is_a_minimum:
    means: The recoveries give no sign of an unseen fish, so the figure is the number handled.
    do: Report it as a minimum, and check the counts.
  date_outside_spawning_year:
    means: A date of a redd or live count does not fit its row's year.
    do: Correct the date, or give the year of spawning.
  error_exceeds_factor:
    means: A standard error is larger than its factor, or has none beside it.
    do: Give both, in the same unit.
  few_recaptures:
    means: >-
      There are so few recaptures, usually under seven, that the estimate is rough and may be
      biased.
    do: Prefer another survey. [Plan](planning.md) a larger sample for next season.
  goal_fits_no_estimate:
    means: No estimate has this goal's population, origin and age, so it is not judged.
    do: Check those three against `estimates`.
  limit_held:
    means: A limit was outside what is possible, and is given at that bound.
    do: Read the interval as rough.
  limits_miss_estimate:
    means: A reported estimate lies outside its own limits.
    do: Correct the figure that was mistyped.
  methods_disagree:
    means: Two independent surveys differ by more than chance, so at least one is off.
    do: >-
      Compare their cautions and assumptions with `salmonrun explain`. You can [choose
      one](verdicts.md#choosing-for-yourself).
  no_estimate:
    means: The data are too few for this method. The message says what is lacking.
    do: Add that, or use another method.
  no_interval:
    means: The estimate has no standard error or interval. The message says why.
    do: Give the missing error if you have it. Without it there is no CV verdict.
  parts_exceed_total:
    means: Reported parts add up to more than the preferred total.
    do: Check `reported_estimates`, or prefer the total that those parts belong to.
  pooling_not_justified:
    means: >-
      Rates of marking or recovery vary between weeks or groups, so one pooled rate may be biased.
    do: Use the stratified, open or smoothed estimate of the same survey.
  share_above_one:
    means: >-
      A share is over 1: a reported one was typed as a percentage, or clips or tags expand to more
      carcasses than were examined.
    do: Write 0.12 for 12%. For an expansion, check the clip rate and the releases.
  share_carried_over:
    means: This part is the preferred total times a share from another survey.
    do: Name both surveys when you report it.
  small_sample:
    means: A share or ratio rests on few fish.
    do: Report it with its interval.
  sparse_strata:
    means: Strata with under seven recaptures give part of the estimate.
    do: >-
      Compare it with the pooled estimate. For carcasses, `carcass.min_stratum_recoveries` pools
      more weeks.
  not_best_value:
    means: The agency marks this figure as not its best for the year.
    do: Use the best value, which `history` shows where there is one.
  part_of_population:
    means: A reported figure counts only a part of the population, as `population_fit` says.
    do: Do not compare it with years that count the whole.
  provisional:
    means: The agency may still revise the figure.
    do: Import a newer download with `--replace` when there is one.
  several_populations:
    means: A reported figure counts other populations too, as `population_fit` says.
    do: Do not compare it with years that count this one alone.
  share_of_other_area:
    means: A reported share is for a part of the population, or for several.
    do: Judge whether it holds for the population.
  stated_by_agency:
    means: This is the archive's own comment on the figure, or what the import did with it.
    do: Nothing.
  stated_by_user:
    means: This is the caution that you wrote in `reported_estimates`.
    do: Nothing.
  uncoded:
    means: The warehouse is of the first release, whose cautions have no code or effect.
    do: Build it again.
  unknown_quantity:
    means: A reported quantity is not in `glossary`, so it is compared with none of ours.
    do: Use the glossary's name if it is the same thing.

Carcass surveys:
  age_counts_or_shares:
    means: A season of `scale_ages` mixes counts and shares, or a row has neither.
    do: Give counts in every row, or shares in every row.
  age_not_validated:
    means: No fish of this age is in `scale_validations`, so its scales are taken as read rightly.
    do: Add fish of known age if you have them.
  age_shares_do_not_add_up:
    means: A season's age shares do not add to 1.
    do: Correct them, or add the missing age.
  ages_taken_as_given:
    means: Ages came as shares, so their error leaves out misread scales.
    do: Give counts and `scale_validations` if you have them.
  carcass_totals_disagree:
    means: A stated total differs from the finer rows. The message says which is used.
    do: Correct whichever is wrong.
  carcasses_in_unsurveyed_reach:
    means: A reach that is listed as unsurveyed has carcasses, which would count twice.
    do: Remove it from `unsurveyed_reaches`, or correct the carcasses' reach.
  carcasses_subsampled:
    means: Crews handled only some of the carcasses in some weeks.
    do: Use `carcass_open`, which alone allows for the rest.
  carcasses_without_reach:
    means: Some carcasses have no reach. They count as spawners, but towards no density.
    do: Fill in the reach if you need densities.
  closed_population:
    means: The method takes all carcasses to be present all season, though they arrive and vanish.
    do: Give rows by fish or by week, so that `carcass_open` can run.
  corrected_from_other_years:
    means: A season with totals alone was corrected by years that have weekly data.
    do: Check that the survey was run alike in those years.
  count_above_its_whole:
    means: A count exceeds the count that it is part of.
    do: Correct one of the two.
  cwt_status_conflict:
    means: A tag was read but has no code, or has a code but was not read.
    do: Make `cwt_status` and `cwt_code` agree.
  date_far_from_survey:
    means: A date is over 200 days from the middle of the survey, and is used as it stands.
    do: Correct it if it is a slip.
  date_outside_season:
    means: A carcass's date cannot belong to its spawning year.
    do: Correct the date or the year.
  double_tags_not_counted:
    means: Recoveries of carcasses with two tags do not say how many were left.
    do: Fill in `tags_found`, whether it is 1 or 2.
  every_tag_recovered:
    means: Every tag was recovered, so nothing measures the carcasses that were missed.
    do: Check the counts, and treat the interval as too narrow.
  expansion_taken_as_given:
    means: The hatchery share rests on your expanded sum of tags, with an approximate variance.
    do: Give each carcass's `cwt_code`, and `rmis_releases`, for an exact one.
  fecundity_assumed:
    means: The season has no fecundity, so the setting's is used.
    do: Give `eggs_per_female` in `carcass_seasons`.
  females_taken_as_given:
    means: Eggs rest on stated numbers of spawned females, and have no standard error.
    do: Give each carcass's `spawn_status` for one.
  few_carry_the_total:
    means: Much of the estimate is of fish that are seldom found, so it rests on few carcasses.
    do: Look at `carcass_open_classes`. Next season, tag more of those fish.
  few_resightings:
    means: With under 20 resightings the CV is itself rough.
    do: Do not rely on a small CV. Tag more carcasses next season.
  few_weekly_years:
    means: The correction of a season's totals rests on too few years to show how it varies.
    do: Add other years' weekly data.
  first_sight_runs_high:
    means: This Petersen counts tagged carcasses in its second sample, and usually runs high.
    do: Keep it for comparison with past reports, and prefer another.
  jolly_seber_does_not_add_up:
    means: The weeks' `resighted`, `seen_later` and `missed` contradict each other.
    do: Check that week against the source table.
  jolly_seber_set_aside:
    means: The season also has finer rows, which are used in place of its Jolly-Seber statistics.
    do: Remove the set that you do not want.
  long_gap_in_survey:
    means: Surveys are so far apart that the open model cannot tell when carcasses arrived.
    do: Look for a stray date. If the gap is real, compare with other methods.
  missed_survey_week:
    means: A week has no survey.
    do: If crews went and found nothing, add a row with 0 carcasses.
  more_recovered_than_tagged:
    means: More tags were recovered than were put on.
    do: Look for missing tags, or for a carcass counted at each sighting.
  more_tags_found_than_applied:
    means: A carcass was found with two tags, but was not given two.
    do: Correct `tags_applied` or `tags_found`.
  no_hatchery_share:
    means: Clips cannot be expanded to a hatchery share.
    do: Give `hatchery_clip_rate` in `carcass_seasons`, or tag codes with `rmis_releases`.
  no_jack_cutoff:
    means: Lengths and the sex ratio are of jacks and adults together.
    do: Give `jack_max_length_mm` in `carcass_seasons`.
  no_sample_size:
    means: A share has no sample size, and so no standard error.
    do: Give counts, or `scales_read` in `carcass_seasons`.
  no_tag_ids:
    means: No recovery has a tag number.
    do: Check the header. Write `unreadable` where a tag was not read.
  only_clipped_carcasses:
    means: >-
      Every carcass with a clip status is clipped, and the rest are empty, which means not examined.
    do: Write no for an intact fin.
  rate_at_its_bound:
    means: A fitted rate of capture, tagging or persistence is at 1, where intervals work poorly.
    do: Compare with the survey's other estimates.
  reach_filled:
    means: The estimate includes a figure for a reach that was not surveyed.
    do: Say so when you report it. Give a variance with a figure of your own.
  reach_left_out:
    means: An unsurveyed reach could not be filled from other years, and is left out.
    do: Give its `spawners` in `unsurveyed_reaches`.
  reach_without_carcasses:
    means: A reach of other years has no rows in this one, so it counts as empty.
    do: >-
      If it was not surveyed, list it in `unsurveyed_reaches`. If it was, add a row with a count of
      0.
  reach_without_length:
    means: A reach has no length, and so no density.
    do: Give `length_km` in `reaches`.
  recoveries_without_carcasses:
    means: A season has recoveries but no tagged carcasses, so they are not used.
    do: Add the carcasses, or correct the population and year.
  recovery_before_tagging:
    means: A tag was recovered before it was put on.
    do: Correct the date, the week or the tag number.
  recovery_depends_on_class:
    means: The recovery of tagged carcasses depends on their size or sex.
    do: Use `carcass_open`, which alone allows for that.
  recovery_depends_on_length:
    means: Recovered carcasses differ in length from the other tagged ones.
    do: Use `carcass_open`. The other methods run low, and their ages and sexes lean.
  recovery_in_missed_week:
    means: A week has recoveries but no row of carcasses.
    do: Add the week to `carcass_weekly_tallies`, with 0 captured if need be.
  share_not_corrected:
    means: Recovery depends on size or sex, and this share could not be corrected for that.
    do: Record the trait on each carcass's row, with its length and sex.
  sighting_after_chop:
    means: A carcass was seen after it was chopped, and that sighting is left out.
    do: Check the tag number and `is_chopped`.
  size_classes_not_used:
    means: >-
      Recoveries do not fit the tags of their week and size class, so jacks and adults are treated
      alike.
    do: Give `size_class` alike in both weekly tables.
  stated_tag_loss_set_aside:
    means: Double tags measure the tag loss, and are used in place of your rate.
    do: Empty `tag_loss_rate`.
  subsampled_week_not_surveyed:
    means: A row of `carcass_subsampling` names a week with no survey, and is not used.
    do: Number the week as `carcass_weeks` does.
  survey_missed_the_ends:
    means: >-
      The first and last surveys found many of the carcasses, so the survey missed part of the run.
    do: Report it as possibly low. Start earlier or end later next season.
  survey_period_incomplete:
    means: Only some of a season's rows have a `survey_period`.
    do: Give it in every row or in none.
  survey_periods_restart:
    means: Period numbers go back as the dates go on.
    do: Number the passes through the whole season and river.
  tag_applied_twice:
    means: One tag number is on two carcasses in a season.
    do: Correct the number. If the second row is a resighting, it belongs in `carcass_recoveries`.
  tag_loss_taken_as_known:
    means: Your rate of tag loss has no error, and is taken as exact.
    do: Give `tag_loss_se`.
  tag_on_a_batch:
    means: A row with a tag has a count other than 1.
    do: Give the tagged carcass a row of its own.
  tag_weeks_guessed:
    means: The week of tagging of some recoveries is unknown, and the interval is widened for that.
    do: Correct the tag numbers if you can.
  tagged_found_more_easily:
    means: A carcass that was found once was likelier to be found again.
    do: Report the estimate as possibly low. Use tags that do not catch the eye.
  tags_were_lost:
    means: Some tagged carcasses lost every tag.
    do: Use `carcass_open`. The other methods run high.
  unknown_tag:
    means: A recovered tag is on no carcass. It counts as a recovery with a misread number.
    do: Correct the number, or delete the row if the tag is not yours.
  unreadable_tags:
    means: Recoveries with unreadable tags were shared among the weeks of tagging.
    do: Nothing.
  unsexed_adults_taken_as_rotten:
    means: >-
      `carcass_open` takes adults with no sex or tag as too rotten to measure, so some may be jacks.
    do: If they were measured, leave `sex` empty in all the season's rows.
  unsurveyed_reach_without_survey:
    means: An unsurveyed reach has no carcass survey to be added to.
    do: Check its population and year.
  value_without_its_partner:
    means: A value is given without another that it needs.
    do: Give the column that the message names.
  weekly_rates_vary:
    means: One rate of capture and one of persistence fit the weeks poorly.
    do: Prefer `carcass_open`, which lets them vary.
  weekly_rows_differ:
    means: The estimate uses the weekly rows, which do not add to the season's totals.
    do: Correct whichever is wrong.
  weekly_tags_incomplete:
    means: Only some of a season's weeks give `tagged`.
    do: Write 0 where none were tagged.
  weeks_restart:
    means: Week numbers start again at New Year, which puts January before the autumn.
    do: >-
      Keep counting: 53, 54 and so on.

Genotypes and the lab:
  allele_labels_exchanged:
    means: The two alleles of a locus look exchanged between groups of fish.
    do: Ask the lab to code them alike. See [a lab's faults](lab-faults.md).
  allele_names_differ:
    means: >-
      Two groups of fish share almost no alleles at a locus, as when labs name them differently.
    do: Ask the lab to code them alike.
  allele_sizes_shifted:
    means: Allele sizes at a locus look shifted between groups of fish.
    do: Ask the lab to put them on one ladder.
  alleles_miscoded:
    means: Miscoded calls were left out, but the fault may reach further than was found.
    do: Have the lab recode them, and build again.
  conflicting_genotypes:
    means: A sample has two different genotypes at one locus.
    do: Keep one.
  genotype_of_unknown_sample:
    means: A genotyped sample is in no table of samples, and is left out.
    do: Add it to one, or mend its id.
  half_called_genotypes:
    means: Genotypes with one allele count as not called.
    do: Write a homozygote's allele twice.
  likely_null_allele:
    means: A locus is short of heterozygotes, as a null allele would make it.
    do: Ask the lab, and see whether results change without that locus.
  many_fish_screened_out:
    means: The screens left out over a third of the fish, and the rest may not stand for them.
    do: Look for a pattern in `excluded_samples` or `mixed_stock_exclusions`.
  no_call_code:
    means: A label such as `0` or `-9` was read as no call.
    do: Confirm it in `input.no_call_codes`, or list it in `input.allele_codes`.
  not_a_genotype:
    means: A cell cannot be split into two alleles.
    do: Write it like the rest of its column.
  odd_allele:
    means: A label that may mean no call was read as an allele.
    do: List it in `input.no_call_codes` or `input.allele_codes`.
  plate_miscoded:
    means: >-
      A run of samples, as on one plate, is coded unlike the rest. The message says what is left
      out.
    do: Ask the lab to code them alike.
  sex_differs_from_marker:
    means: A sex marker contradicts the recorded sex, which is kept.
    do: Check those fish. If they are many, check the ids.
  sex_marker:
    means: A locus was taken as a sex marker, and is left out of the analyses.
    do: If it is not one, set `lab.find_sex_markers = false`.
  size_range_reversed:
    means: A locus's smallest size is above its largest.
    do: Swap them in `loci`.
  size_range_unused:
    means: A locus in `loci` has no calls, so its range screens nothing.
    do: Spell it as in `genotypes`.
  unpaired_column:
    means: A column of genotypes has no partner for its second allele.
    do: Name a locus's columns alike, as `Ots201_1` and `Ots201_2`, or list it in `ignore_columns`.
  zero_is_an_allele:
    means: >-
      `0` was read as an allele, and not as no call.
    do: If it means no call, list it in `input.no_call_codes`.

Genetic samples and pedigrees:
  doubtful_ages:
    means: Juveniles whose length fits both ages, or neither, were kept.
    do: See `juvenile_lengths`. Scale ages settle it.
  duplicate_across_roles:
    means: Samples of different roles have one genotype, so one may be mislabelled.
    do: Check both against the lab's records.
  few_parents:
    means: Nearly all fish seem to come from a few parents, so families may be split.
    do: Treat counts of distinct parents as doubtful.
  half_sibs_unclear:
    means: >-
      The markers cannot tell half sibs from unrelated fish, so the count of distinct parents is
      doubtful.
    do: Use a binomial estimate, which needs no sibships, or add markers.
  juveniles_not_aged:
    means: >-
      The season has yearlings, and some juveniles could not be aged. Yearlings among them raise the
      estimate.
    do: Give their age, or their length and date.
  juveniles_not_listed:
    means: An imported pedigree has no row for some juveniles, which still count as captures.
    do: If the program never analysed them, remove them from `genetic_samples`.
  juveniles_without_parentage:
    means: Juveniles with no row in `parentage` count as having no marked parent.
    do: Check that the program analysed them.
  length_unlike_role:
    means: A juvenile is as long as an adult, or the reverse.
    do: Check its role and the unit.
  links_rejected:
    means: Links with too many mismatches were rejected. If they are true, the estimate is too high.
    do: Look at them in `pedigree`, and see `pedigree.mismatch_rule`.
  links_to_excluded_parents:
    means: Links to samples that are not marks do not count as recaptures.
    do: See why in `excluded_samples`.
  loci_not_comparable:
    means: >-
      An imported pedigree is used, but the spawners' and juveniles' genotypes cannot be compared to
      check it.
    do: Name and code the loci alike in both.
  loci_not_shared:
    means: Some loci are missing from most spawners or most juveniles.
    do: Check that both name their loci alike.
  most_samples_excluded:
    means: One screen left out over half of the samples of a role.
    do: See `excluded_samples`, and check that screen's setting.
  no_loci_in_common:
    means: Spawners and juveniles share no locus, so no parents can be found.
    do: Name the loci alike.
  offspring_is_no_juvenile:
    means: An offspring in `parentage` is no juvenile in `genetic_samples`, so its row is left out.
    do: Add the sample, or correct its id or role.
  only_assigned_fish_listed:
    means: >-
      Every juvenile has a marked parent, or every mark has offspring, as if the rest were not
      listed.
    do: List every genotyped fish in `genetic_samples`.
  parent_id_resembles_sample:
    means: A parent counts as unsampled, but its id is nearly that of a sample.
    do: Spell the ids alike.
  parent_is_no_adult_of_season:
    means: A parent is a juvenile or is of another season, so its links are no recaptures.
    do: Check its role, population and year.
  parents_of_one_sex:
    means: Both parents of a juvenile have the same recorded sex. Both links are kept.
    do: Check their sexes.
  pedigree_caution:
    means: The inferred pedigree has a caution, which the message gives.
    do: Find its code in `estimate_cautions`, and look that up here.
  pedigree_not_converged:
    means: The pedigree's chains disagree.
    do: Mend any fault in the genotypes first. Then raise `pedigree.sweeps`.
  placeholder_parent:
    means: One parent id stands for any unknown parent, so distinct parents cannot be counted.
    do: If it is one fish, set `lab.find_placeholder_parents = false`.
  reserved_source:
    means: The source `salmonrun` is kept for the pedigree that a build infers.
    do: Give yours another name.
  same_parent_twice:
    means: A juvenile has one id as both parents.
    do: Give each unsampled parent its own id, and leave an unknown one empty.
  sampled_outside_season:
    means: A sample's date does not suit its year.
    do: Correct one. A juvenile takes the year in which its parents spawned.
  samples_excluded:
    means: A screen left out some samples.
    do: See `excluded_samples`.
  samples_taken_as_genotyped:
    means: With no genotypes to screen, every listed fish counts as genotyped.
    do: List only those that were. Failed ones raise the estimate.
  samples_without_pedigree:
    means: A season's samples have no genotypes and no parentage.
    do: Add either, or check the sample ids.
  season_lacks_a_generation:
    means: A season has spawners without juveniles, or the reverse.
    do: Give juveniles their brood year, not the year of capture.
  weak_panel:
    means: The markers are too few or too alike to assign parents well.
    do: Add markers. Until then, treat the estimate as doubtful.
  yearlings_with_marked_parents:
    means: >-
      Fish taken for yearlings by length have parents of this brood, so the screen takes too many.
    do: Give scale ages, or raise `genetics.yearling_length_excess`.

Genetic mark-recapture:
  all_juveniles_left_in:
    means: This variant keeps yearlings and hatchery juveniles, to show what removing them does.
    do: Use it only for that comparison.
  assumption_in_doubt:
    means: A test in `assumption_checks` gave a concern. The finding's value names the test.
    do: Look that name up here.
  below_trap_left_out:
    means: >-
      Fish spawned below the trap, but their share is unknown, so only those above it are estimated.
    do: Give redds above and below the trap.
  doubtful_age_assignment:
    means: >-
      Juveniles of doubtful age have marked parents at another rate than the rest. A lower rate
      suggests yearlings.
    do: Age them by scales.
  family_sizes:
    means: >-
      Marked and inferred parents differ in offspring, so the marks are no fair sample, or families
      were split or merged.
    do: Compare the binomial and hypergeometric estimates. The reading says which may be off.
  genotyping_success_by_origin:
    means: Genotyping succeeded more often for one origin.
    do: Treat the split by origin as doubtful.
  genotyping_success_by_reach:
    means: Genotyping succeeded more often in some reaches.
    do: See whether offspring per mark also differ by reach. If so, the total is biased.
  genotyping_success_by_sex:
    means: Genotyping succeeded more often for one sex.
    do: Take the sexes from the estimate by sex.
  genotyping_success_by_tissue:
    means: Genotyping succeeded more often for some tissues.
    do: Collect the better tissue next season.
  gmr_tallies_disagree:
    means: A stated count differs from another table's. The message says which is used.
    do: Correct whichever is wrong.
  hatchery_parents_undercounted:
    means: One parent is taken off for each unmarked hatchery juvenile, though it may have two.
    do: Prefer a binomial estimate.
  impossible_gmr_count:
    means: Counts contradict each other, as with more recaptures than two a juvenile.
    do: Correct the count that is named.
  incomplete_mark_check:
    means: A row of `hatchery_mark_checks` has only part of what the correction needs.
    do: Give all four counts, or else `unmarked_hatchery_juveniles`.
  mark_check_unused:
    means: A row of `hatchery_mark_checks` has no genetic counts to correct.
    do: Check its population and year.
  marked_share_across_weeks:
    means: The share of marked parents differs between weeks.
    do: >-
      It matters if `sampling_follows_outmigration` is a concern too. Then treat the total as
      doubtful.
  marked_share_by_sex:
    means: Marked females and marked males have different numbers of offspring.
    do: See `recovery_favours_one_sex`.
  marks_below_trap:
    means: Spawners from below the trap count as marks, but cannot be recaptured.
    do: Set `genetics.exclude_below_trap = true`.
  marks_of_unknown_sex:
    means: In the estimate by sex, marks of unknown sex count as unmarked.
    do: Fill in their sex, or add a sex marker.
  more_genotyped_than_caught:
    means: >-
      More juveniles were genotyped than `unmarked_caught` has, so too many are taken off as
      hatchery fish.
    do: Count every unmarked juvenile in the trap.
  more_genotyped_than_collected:
    means: A collection has more fish genotyped than collected or analysed.
    do: Correct `gmr_collections`.
  more_juveniles_than_collected:
    means: A week uses more juveniles than were collected.
    do: Correct `gmr_weekly_tallies`.
  more_marks_than_collected:
    means: There are more marks than genotyped spawners above the trap.
    do: Count as marks only those, or complete `gmr_collections`.
  normal_interval_rough:
    means: With under 20 unique recaptures, the normal interval misses too often.
    do: Use the preferred estimate's interval.
  offspring_partly_given:
    means: Only some of a season's rows give `offspring`.
    do: Write 0 where the marks had none.
  offspring_per_mark_by_reach:
    means: Marks of some reaches have more offspring than others.
    do: >-
      The total is biased unless each reach was sampled in proportion to its spawners. Check that it
      was.
  offspring_without_marks:
    means: A row has offspring but no marks.
    do: Correct `gmr_spawner_tallies`.
  recovery_favours_one_sex:
    means: Carcasses of one sex seem to be recovered more often.
    do: Use the genetic total by sex, and do not take the sex ratio from raw carcasses.
  sample_all_alike:
    means: All the sampled fish are of one origin, sex or age.
    do: Check that the others were not simply left blank or unsampled.
  sampling_follows_outmigration:
    means: Juveniles were not sampled in proportion to the weekly run.
    do: >-
      It matters if `marked_share_across_weeks` is a concern too. Next season, sample in proportion.
  share_above_trap_exact:
    means: The share of spawning above the trap has no redd count, and is taken as exact.
    do: Give `redds` and `redds_above_trap`.
  siblings_ignored:
    means: >-
      The interval takes juveniles to be unrelated, and is too narrow when families vary in size.
    do: Give genotypes or a pedigree, so that family sizes are known.
  spawner_tallies_disagree:
    means: >-
      `gmr_spawner_tallies` does not add to `gmr_tallies`.
    do: Correct whichever is wrong.
  spawner_tally_unused:
    means: >-
      A row of `gmr_spawner_tallies` is not used, since rows of fish replace it or its source has no
      counts.
    do: Delete it, or correct its source.
  stated_hatchery_juveniles_unused:
    means: The quality-control counts are used in place of `unmarked_hatchery_juveniles`.
    do: Empty the one that you do not want.
  trait_partly_unknown:
    means: Fish of unknown origin, sex or age are taken to be like the rest.
    do: Fill in what you can.
  unique_recaptures_missing:
    means: Without `unique_recaptures` there is no hypergeometric estimate.
    do: Give it beside `unique_parents`.
  zero_variance:
    means: The variance is zero only because every mark, or every capture, is a recapture.
    do: Check that unassigned fish are counted too.

Breeders:
  below_parents_seen:
    means: The estimate is below the number of parents that the pedigree holds.
    do: Take the parents seen as the minimum.
  breeders_are_a_floor:
    means: The true number of breeders is likely above even the upper limit.
    do: Report it as a floor.
  curve_runs_high:
    means: The Beverton-Holt curve runs high when families are of like size.
    do: Use it only beside the other curves.
  family_sizes_vary:
    means: The curve's asymptote runs low when family sizes vary, as they do in salmon.
    do: Report it as a floor.
  hatchery_parents_counted:
    means: The parents of unmarked hatchery juveniles count among the breeders.
    do: Mark those juveniles' `origin` if you can tell them.
  juveniles_left_out:
    means: Juveniles with an unknown parent are left out of the curve.
    do: Use a pedigree that names unsampled parents.
  long_extrapolation:
    means: Under half of these breeders were seen.
    do: Treat the figure as rough. More juveniles would help.
  no_upper_limit:
    means: Sampling alone could explain the linkage, so effective breeders have no upper limit.
    do: Report the lower limit alone.
  resamples_left_out:
    means: Some resamples gave no fit, and are left out.
    do: Nothing.
  resampling_limits:
    means: The limits measure only the noise of resampling.
    do: Do not report them as a confidence interval.

Weirs, towers and sonar:
  barrier_taken_as_full_count:
    means: The river has only barrier counts, which are taken as all its spawners.
    do: If fish spawn below the barrier, add their survey.
  count_missed_a_tail:
    means: The count may have begun after the run did, or ended before it.
    do: Give `run_starts_on` or `run_ends_on` in `live_seasons`, or add other years' counts.
  count_without_minutes:
    means: A row has a count but 0 minutes counted.
    do: Empty the count, or correct the minutes.
  counts_overlap:
    means: A count begins before the last one ends.
    do: Give `minutes_counted` for part of a day, and a `site` for counts side by side.
  few_barrier_days:
    means: A barrier has counts for very few days.
    do: If a row is the season's total, empty its `passed_on`.
  fish_outside_run_dates:
    means: Fish passed outside the run's stated dates.
    do: Correct the date, here or in `live_seasons`.
  hours_never_counted:
    means: Some hours of the day were seldom counted, and are filled at the rate of the others.
    do: Add counts of 0 if no fish can pass then.
  live_season_without_counts:
    means: A row of `live_seasons` fits no count or capture.
    do: Check its population, year and reach.
  much_filled:
    means: Much of the total was filled in for missed days.
    do: Report that share with it. `daily_passage` shows the days.
  only_barrier_counts:
    means: The figure holds only fish that were passed above barriers.
    do: Add the surveys below them. A count of the whole run belongs in `passage_counts`.
  run_ends_before_it_starts:
    means: >-
      `run_ends_on` is before `run_starts_on`.
    do: Correct one.
  season_figure_on_reach:
    means: A reach's row of `live_seasons` has a figure of the whole season.
    do: Move it to a row with no reach.
  short_shifts_held_fish:
    means: Shifts with too few counts were set aside, and saw more fish than they were given.
    do: Lower `live.min_counts_a_shift` to use them.
  site_not_counted:
    means: A site of other years has no counts in this one.
    do: Add its counts, or counts of 0 if no fish could be there.
  sites_take_turns:
    means: Two sites seldom count on the same day, yet each is filled in and they are added.
    do: If one stood in for the other, give them one name.
  zero_counts_left_out:
    means: The season has gaps but no count of 0. A time with no row is filled in as missed.
    do: Add a 0 wherever you watched and no fish passed.

Tagging of live fish:
  brood_marks_unreported:
    means: The brood holds fewer listed marks than it should.
    do: List them all, or empty their `fate`.
  class_without_recaptures:
    means: No fish of one size class was recaptured, so it is taken to be found like the rest.
    do: Treat that class as rough, or leave it out with `min_length_mm`.
  counted_fish_has_tag:
    means: A row with a tag number has a count other than 1.
    do: Give each tagged fish its own row.
  fate_in_second_event:
    means: A row of event 2 has a `fate`.
    do: Move it to that tag's row of event 1.
  harvested_marks_unreported:
    means: The harvest holds fewer listed marks than it should.
    do: List them all, or empty their `fate`.
  live_tag_seen_again:
    means: A tag was found twice in event 2, and counts once.
    do: Nothing.
  live_tag_unknown:
    means: A tag of event 2 is not in event 1. It counts as a recapture with a misread number.
    do: Correct it, or empty the cell if the tag is not yours.
  many_live_tags_unknown:
    means: Over a tenth of the recaptured tags are not in event 1.
    do: Look for missing rows of event 1, or another project's tags.
  many_tags_put_on_twice:
    means: Over 2% of the tags of event 1 are repeats, and each counts as a marked fish.
    do: Delete the rows of fish that were caught again at the marking site.
  marked_without_tag:
    means: A fish of event 1 has no tag number, and counts as marked.
    do: Delete such rows if the fish were released unmarked.
  marks_not_mixed:
    means: >-
      Marked fish did not mix evenly over dates or places, and the strata do not allow for that.
    do: Treat the estimate as doubtful. See `live_selectivity_tests`.
  more_recaptures_than_marks:
    means: Event 2 found more marked fish than event 1 left in the river.
    do: Look for missing marks or repeated recaptures.
  recaptured_before_marking:
    means: A tag was found before it was put on.
    do: Correct the date or the number.
  removal_already_out:
    means: The marks in a harvest or brood were taken off, so its fish are not taken off again.
    do: Nothing.
  removed_mark_recaptured:
    means: A tag was found in event 2, though its `fate` says that it had left.
    do: Correct the fate or the number.
  selectivity_not_allowed_for:
    means: Both events favoured some fish, and no stratum allows for that.
    do: Treat the estimate as doubtful. See `live_selectivity_tests`.
  small_fish_left_out:
    means: Fish under your `min_length_mm` are not in the estimate.
    do: Say so when you report it.
  split_not_used:
    means: All fish are on one side of `split_length_mm`.
    do: Check its value and unit.
  tag_is_no_number:
    means: One text stands as the tag of several fish in event 2, and of none in event 1.
    do: Leave `tag_id` empty for an unmarked fish, and write `lost` for a lost number.
  tag_put_on_twice:
    means: A tag is on two rows of event 1, and each counts as a marked fish.
    do: Delete the later row if it is the same fish.

Stream counts:
  assumed_zero_has_fish:
    means: A row with `is_assumed_zero` has a count other than 0.
    do: Correct one of the two.
  count_without_reach:
    means: A count has no reach, though others of its season have.
    do: Give its reach.
  curve_outside_surveys:
    means: Much of the fitted curve lies before the first survey or after the last.
    do: Date the run's ends with `is_assumed_zero` if you know them.
  peak_count_used:
    means: The area under the curve gave less than one survey saw, so the peak count is used.
    do: Check the survey life or redd life, which may be too long.
  peak_not_surveyed:
    means: The first or last count is the highest, so the peak may have been missed.
    do: Treat the estimate as rough. Survey for longer next season.
  reach_not_counted:
    means: A reach of other years has no counts in this one.
    do: Add its counts, or counts of 0 if no fish could be there.
  surveys_far_apart:
    means: Many fish could come and go between two surveys.
    do: Treat the estimate as rough. Survey more often next season.
  surveys_missed_the_ends:
    means: Surveys began late or ended early, so the fish beyond them are a guess.
    do: Date the run's ends with `is_assumed_zero` if you know them.

Redds:
  counted_redd_has_id:
    means: A row with a `redd_id` has a count other than 1.
    do: Give each numbered redd its own row.
  flights_far_apart:
    means: Some flights were more than a redd's life apart, and could miss redds.
    do: Report the count as possibly low.
  flights_missed_the_ends:
    means: Flights began late or ended early.
    do: Report the count as possibly low.
  more_above_trap_than_in_all:
    means: The figure above the trap exceeds the river's, or the river's is empty.
    do: Correct `redd_seasons`.
  reach_counted_twice:
    means: A reach was counted in more than one way, and only one is used.
    do: If they cover different water, give them different reach names.
  reach_not_placed:
    means: A reach is not known to be above or below the smolt trap, and is taken as above.
    do: Give `is_above_trap` in `reaches`.
  redd_ids_restart:
    means: Redd ids run from 1 on each visit, and a repeated id counts as the same redd.
    do: Set `redd.ids_hold_for` to `"day"` if they are new redds, or else to `"season"`.
  redd_in_several_reaches:
    means: One redd id is in several reaches, and counts once in each.
    do: If it is one redd, correct its reach.
  redd_listed_twice_in_a_day:
    means: A redd is listed twice on one date, and counts once.
    do: If they are two redds, give each its own id.
  redd_reach_unclear:
    means: A sighting has no reach, and several reaches have that redd id.
    do: Give its reach.
  redd_total_disagrees:
    means: A stated total differs from the survey's records, which are used.
    do: Correct whichever is wrong.
  undated_barrier_count:
    means: A barrier count with no date is added to the dated ones.
    do: Delete it if it is their total.

Calibration:
  calibrated_on_doubtful_years:
    means: The index is calibrated on estimates that may be biased.
    do: Mend those years, or set their `is_used_in_calibration` to false.
  calibration_not_applied:
    means: There is no `redd_ratio`, since `redd.calibrate_on` names none of the series here.
    do: Set it to one that the message lists. `calibrated_history` does not need it.
  history_changes_scale:
    means: These years of `history` are on another scale than the rest, so a trend would mislead.
    do: Use [`calibrated_history`](history.md).
  history_scale_unknown:
    means: The method changes, and the years with both methods, if any, do not show whether the scale does.
    do: Add years with both, or give the figures a variance if they count the whole run.
  outside_calibration:
    means: This year's index is outside the range that was calibrated.
    do: Treat it as an extrapolation.
  surveys_missed_the_peak:
    means: All surveys came before, or after, the dates of the calibration years' peaks.
    do: Report the estimate as possibly low.
  weak_calibration:
    means: The calibration has only two years, or spawners do not clearly follow the index in them.
    do: Do not rely on the calibrated figure until there are more years.

Smolt traps:
  catch_of_unknown_period:
    means: A catch names a period that is not in `trap_periods`.
    do: Add the period, or correct the id or year.
  catch_tallies_disagree:
    means: The weekly tallies differ from the rows of catches, which are used.
    do: Correct whichever is wrong.
  daily_catches_unknown:
    means: Weekly tallies hide how catches vary by day, so the interval is too narrow.
    do: Give `trap_periods` and `trap_catches`.
  day_and_night_pooled:
    means: A period is neither day nor night, so its week is expanded without that split.
    do: Give its `diel` or `night_hours`.
  empty_hours_fished:
    means: A week with no `hours_fished` counts as fished in full.
    do: Fill it in, or delete the row if the trap did not fish.
  empty_recaptures:
    means: A trial with `recaptured` empty counts as having none.
    do: Write 0 if so. If they were not counted, set `is_used` to false.
  failed_trials_kept:
    means: Trials that recaptured nothing are taken to show a very low efficiency.
    do: If they failed, set their `is_used` to false.
  flow_far_from_neighbours:
    means: A day's flow is far from the days around it, and is used as given.
    do: If it is a slip or a code for no reading, correct it or delete the row.
  flows_filled:
    means: Some days have no flow, and were interpolated.
    do: Add them if you have them.
  flows_not_used:
    means: Flows are not used, since too many are missing or the weeks have no dates.
    do: Complete `river_flows`, or give `statistical_weeks`.
  flows_without_trap:
    means: A population has flows but no trap catches.
    do: Check its spelling.
  hours_never_fished:
    means: >-
      The trap never fished some hours of the day. Their fish are left out, or filled at the other
      hours' rate.
    do: Report the estimate with that limit. Fish those hours now and then next season.
  hours_unevenly_fished:
    means: >-
      The trap fished far more by night than by day, or the reverse, and all hours are filled at one
      rate.
    do: Give each period's `diel`.
  impossible_hours_fished:
    means: >-
      A week's hours fished exceed its length, differ between its rows, or are 0 beside a catch.
    do: Correct `hours_fished`.
  jump_in_outage:
    means: The catch leapt during an outage, so the peak of that wave may have been missed.
    do: Check for a hatchery release or a freshet on those days.
  long_period:
    means: A very long period counts as fished throughout.
    do: If the trap was stopped, give the true start, or set `is_used` to false.
  more_recaptures_than_releases:
    means: A trial has more recaptures than fish released, and is left out.
    do: Correct the counts, or the catches' `trial_id`.
  mostly_filled:
    means: Hours that were not fished make up much of the estimate.
    do: Report that share with it.
  one_origin_listed:
    means: Only fish of one origin are listed, so the total is of that origin alone.
    do: Say so when you report it.
  origin_partly_unknown:
    means: Fish of unknown origin are left out of each origin's estimate.
    do: Fill in `origin`, or use the total of all origins.
  outages_on_high_flows:
    means: The trap was out on high flows, and those days were filled as ordinary ones.
    do: Report the estimate as possibly low.
  outages_without_flows:
    means: Outages were filled as ordinary days, though more fish pass in high water.
    do: Give `river_flows` for those days.
  outlying_trial_kept:
    means: A trial far from its neighbours is kept, because its `is_used` is true.
    do: Nothing, if its rate was real.
  outmigrant_total_disagrees:
    means: A reported total of outmigrants differs from the sum of its weeks.
    do: Correct whichever is wrong.
  period_ends_before_it_starts:
    means: A period's end is not after its start.
    do: Correct the times. If two traps were emptied together, name them in `trap`.
  period_far_from_season:
    means: A period is over 300 days from the middle of its season.
    do: Check the year in its dates.
  period_outside_calendar:
    means: A period is over two years from the season's `statistical_weeks`.
    do: Check the years in both tables.
  period_start_assumed:
    means: Periods with no start begin when their trap's last one ended.
    do: Set `is_used` to false for a visit that only set the trap.
  period_without_start:
    means: A trap's first period has no start, so its hours are unknown and its fish are left out.
    do: Give its `started_at`.
  periods_outlast_diel:
    means: Some periods last longer than the day or night that they stand for.
    do: Check `night_hours` and `diel`.
  periods_overlap:
    means: A period starts before another ends.
    do: Correct the times. If they are two traps, name them in `trap`.
  recapture_before_release:
    means: Marked fish were caught before their trial was released.
    do: Correct the date or the `trial_id`.
  recapture_of_unknown_trial:
    means: A catch names a trial that is not in `trap_trials`, so its fish count for nothing.
    do: Add the trial, or correct the id.
  recaptures_disagree:
    means: A trial's stated recaptures differ from the rows of catches, which are used.
    do: Correct whichever is wrong.
  tail_too_long:
    means: The run's stated start or end is over 25 weeks from the trapping, so no tail is added.
    do: Correct the week in `trap_seasons`.
  trap_missed_the_ends:
    means: Many fish passed in the first or last week, and those beyond it are left out.
    do: Give the migration's first and last weeks in `trap_seasons`.
  trapping_outside_brood_year:
    means: The dates of trapping do not suit the year, which is used as given.
    do: Give the year in which the parents spawned.
  traps_change:
    means: The number of traps changes in the season, so a trial may not stand for its week.
    do: Check that each set of traps had trials of its own.
  trial_far_from_neighbours:
    means: A trial's rate is far from its neighbours', and it is set aside.
    do: If the rate was real, as in a flood, set `is_used` to true.
  trial_listed_twice:
    means: A trial id is on two rows.
    do: Merge them, or give each its own id.
  trial_outside_trapping:
    means: A trial is outside the weeks that have catches, and is left out.
    do: Check its date and year.
  trial_week_disagrees:
    means: A trial's date is not in its stated week. The date is used.
    do: Correct one, or give your own `statistical_weeks`.
  trial_without_date:
    means: A trial has no date and no week.
    do: Give `released_on` or `week`.
  trial_without_recaptures:
    means: A trial has no recaptures stated or listed, and counts as having none.
    do: Give them, or set `is_used` to false if they were not counted.
  trials_in_one_week:
    means: All trials were in one week, so the interval leaves out changes in efficiency.
    do: Treat the CV as too small. Spread the trials next season.
  trials_set_aside:
    means: Outlying trials were set aside. The message gives the estimate with them.
    do: Set `is_used` to true for any whose rate was real.
  trials_vary:
    means: Efficiency varies between trials by more than this interval allows for.
    do: Give each trial's `released_on`, and prefer `trap_smoothed`.
  trials_while_not_fishing:
    means: Trials fell in weeks when the trap did not fish, and may understate its efficiency.
    do: Check their dates, or set their `is_used` to false.
  unlike_weeks_pooled:
    means: Weeks of clearly different efficiency were pooled for want of recaptures.
    do: Prefer `trap_smoothed`.
  week_ends_before_it_starts:
    means: A statistical week ends before it starts.
    do: Correct its dates.
  weeks_do_not_follow:
    means: Statistical weeks have a gap or an overlap.
    do: Make them follow one another in number and date.
  weeks_left_out:
    means: Weeks with no row are left out of the reported outmigrants.
    do: Add those weeks.

Mixed stocks:
  adjusted_proportion_exceeds_one:
    means: A proportion times its misclassification factor is over 1.
    do: Correct one of the two.
  aged_fish_without_proportion:
    means: A stock has aged fish in a fishery, but no proportion there.
    do: Add it to `stock_proportions`, or correct the name.
  alleles_not_in_baseline:
    means: Fishery fish have alleles that the baseline lacks.
    do: A few are normal. If they are many, ask whether two labs scored the locus differently.
  baseline_error_left_out:
    means: The limits leave out the baseline's sampling error, which matters for this stock.
    do: Put `gsi_full` first in `mixed_stock.methods`.
  collection_given_twice:
    means: A collection has both genotypes and allele counts, and the counts are not used.
    do: Remove one.
  collection_in_two_stocks:
    means: A baseline collection is in two stocks.
    do: Put it in one.
  collection_lacks_loci:
    means: A baseline collection has no data at some loci, so its fish may be given to others.
    do: Add those loci, or leave them out of the fishery's genotypes.
  confused_stock_not_in_baseline:
    means: A name in `confused_stocks` is no stock of the baseline.
    do: Correct its spelling.
  fish_fit_no_collection:
    means: Some fish fit no baseline collection, and are counted in the nearest.
    do: See `fits_baseline` in `stock_assignments`. Remove other species, or add the missing stock.
  fishery_without_harvest:
    means: A fishery has no harvest, and so no catch by stock.
    do: Give `harvest` in `fisheries`.
  impossible_proportion_sd:
    means: No share with this mean can have so large a standard deviation.
    do: Write both as fractions, not percentages.
  loci_not_in_baseline:
    means: Some of the fishery's loci are not in the baseline, and are not used.
    do: If they should be, name them alike.
  locus_looks_haploid:
    means: A locus varies but has no heterozygote.
    do: If it is haploid, leave `allele_2` empty.
  lone_alleles:
    means: Some fish have one allele at a locus, which counts as one gene copy.
    do: Write a homozygote's allele twice.
  misclassification_not_adjusted:
    means: The baseline tells its stocks apart too poorly for the adjustment.
    do: Pool the stocks that are confused. See `baseline_confusion`.
  misclassification_overcorrected:
    means: The adjustment moves the share by more than its standard deviation, and may go too far.
    do: Compare with `mixed_stock.adjust_for_misclassification = false`.
  missing_calls_counted:
    means: An allele count is of a code for no call, and is not used.
    do: If it is an allele, list it in `input.allele_codes`.
  mixed_stock_fish_excluded:
    means: The screens left out some fish.
    do: See `mixed_stock_exclusions`.
  mixture_not_converged:
    means: The sampler's chains still disagree for some stocks.
    do: Raise `mixed_stock.max_sweeps`, or pool those stocks.
  more_aged_than_sampled:
    means: A fishery has more aged fish than its genetic sample.
    do: Correct `aged_samples` or `genetic_sample_size`.
  most_fish_excluded:
    means: The screens left out over half of a fishery's or a collection's fish.
    do: See `mixed_stock_exclusions`, and check the loci's names.
  no_alleles_in_baseline:
    means: At a locus, the fishery and the baseline share no allele.
    do: Code the alleles alike.
  no_loci_in_baseline:
    means: None of a fishery's loci is in the baseline.
    do: Name the loci alike, or add the baseline.
  no_previous_year_for_prior:
    means: The fishery has no estimate for the year before, so its prior is equal by stock.
    do: Nothing, for a first year.
  proportion_limits_reversed:
    means: The lower limit is above the upper.
    do: Swap them.
  proportions_exceed_one:
    means: A fishery's stocks add to more than 1.
    do: Look for a percentage, or a group listed beside its parts.
  reported_ages_differ:
    means: >-
      `aged_samples` differs from the rows of fish, which are used.
    do: Correct or remove the stated counts.
  reported_proportion_differs:
    means: A stated proportion differs from that of the genotypes, which is used.
    do: Compare the baselines and the stocks' names.
  sample_exceeds_harvest:
    means: The genetic sample is larger than the harvest.
    do: Correct one of the two.
  sample_in_baseline_and_fishery:
    means: One id is in both the baseline and a fishery.
    do: Give each fish its own id.
  stock_hard_to_tell:
    means: Under 80% of this stock's baseline fish are assigned back to it.
    do: Pool it with the stocks that it is taken for, or use `gsi_full`.

Coded-wire tags and hatchery releases:
  carcass_tag_without_release:
    means: A carcass's tag code has no release of clipped fish, and counts as not read.
    do: Add the release to `rmis_releases`, or correct the code.
  catch_sample_id_repeated:
    means: Different strata share a catch sample id, so no recovery takes its expansion from them.
    do: Get the file again, and open its ids as text.
  escapement_taken_as_exact:
    means: The escapement behind a hatchery contribution has no standard error.
    do: Give an estimate of spawners that has one.
  expansion_differs:
    means: A reported expansion is over 5% from the catch over the sample. The reported one is kept.
    do: Ask the reporting agency if it matters.
  expansion_supplied:
    means: An empty expansion was filled in. The message says from what.
    do: Check that the basis suits those recoveries.
  hatchery_without_release:
    means: No RMIS release has this hatchery, species and run.
    do: Spell it as in `rmis_releases`, or add its releases.
  mark_code_repaired:
    means: A mark code's leading zeros were put back.
    do: Nothing.
  mixed_rearing:
    means: Releases of mixed or unknown rearing count as hatchery fish.
    do: Correct their `rearing_type` if you know it.
  more_marked_than_released:
    means: More fish were marked than released.
    do: Correct `hatchery_releases`.
  of_all_spawners:
    means: The estimate of spawners behind this figure has a caution, which the message repeats.
    do: See that estimate with `salmonrun explain`.
  recovery_age_impossible:
    means: A recovery is before its brood year or over 30 years after, and counts for no indicator.
    do: Check its run year and tag code.
  recovery_id_repeated:
    means: Recoveries share an agency, year and id. All are kept.
    do: If two downloads overlap, remove the copies.
  recovery_unexpanded:
    means: A recovered tag has no expansion, and nothing supplies one.
    do: Give its area in `recovery_areas` and its counts in `terminal_escapements`.
  recovery_without_release:
    means: A recovered tag code is not in `rmis_releases`, so it has no age or hatchery.
    do: Download its release.
  release_destroyed:
    means: A release group was destroyed, and is left out of mark rates.
    do: Nothing.
  release_totals_disagree:
    means: >-
      `hatchery_releases` differs from RMIS, which is used.
    do: Check `stock_hatcheries`, and that the download is whole.
  release_without_tag:
    means: No tag represents these hatchery fish, so they pass for natural.
    do: See `hatchery_mark_rates`, and report the hatchery share as possibly low.
  rmis_date_unreadable:
    means: An RMIS date is not valid, and is taken as unknown.
    do: Write it as YYYYMMDD, YYYYMM or YYYY.
  stock_marks_differ:
    means: The hatcheries of one stock have different kinds of mark.
    do: Give them one `mark` in `stock_hatcheries`.
  tag_code_damaged:
    means: A spreadsheet made a number of a tag code, which cannot be undone.
    do: Get the file again, and open it as text.
  tag_code_repaired:
    means: A tag code's leading zero was put back.
    do: Nothing.
  tag_code_repeated:
    means: With its leading zero put back, a tag code has two releases.
    do: Delete the copy.
  tags_without_release:
    means: Tags with no release of clipped fish were shared among the other codes.
    do: Add their releases.
  untagged_releases:
    means: Releases that no clipped tag represents are missed.
    do: Report the contribution as possibly low.
  wild_tags:
    means: Tags of wild fish count for no hatchery.
    do: Nothing.

Driver stocks:
  age_distributions_disagree:
    means: A stated age distribution differs from the one that the counts give.
    do: Correct whichever is wrong.
  age_proportions_total:
    means: An age distribution does not add to 1.
    do: Correct it, or add the missing age.
  age_sample_sizes_differ:
    means: One age distribution has several sample sizes.
    do: Give the fish aged at all ages together, on each row.
  ages_left_out:
    means: The total lacks ages that could not be estimated.
    do: Say which ages it covers.
  ages_to_publish:
    means: The total is in doubt. The message says which ages have enough tags to stand alone.
    do: Report those ages apart.
  area_dates_reversed:
    means: A rule in `recovery_areas` ends before it starts.
    do: Correct its dates.
  area_rule_unused:
    means: A rule takes no recovery, since none fits it or a narrower rule comes first.
    do: Check its RMIS codes if you expected some.
  area_rules_conflict:
    means: Two rules send the same recoveries to different areas.
    do: Narrow one.
  area_stock_for_fishery:
    means: A rule gives a stock for a fishery, which counts for every stock.
    do: Give a stock only with a `terminal_area`.
  escapement_area_unknown:
    means: No rule in `recovery_areas` has this terminal area, so its escapement is not used.
    do: Spell the area alike in both tables.
  escapement_in_doubt:
    means: Terminal tags are expanded by an estimate of spawners that has a caution.
    do: Deal with that caution, or give the escapement in `terminal_escapements`.
  few_tags:
    means: An age rests on very few tags.
    do: Treat that age as rough.
  fishery_left_out:
    means: A fishery is left out of the terminal run. The message says what it lacks.
    do: Add that if you have it.
  fishery_or_terminal_area:
    means: A row has both a fishery and a terminal area, or neither.
    do: Give one.
  indicator_ages_differ:
    means: >-
      The indicator's ages in the catch differ from those projected, so it may not stand for the
      stock.
    do: Do not publish these ages or their total as they are. See `age_diagnostics`.
  indicator_not_clipped:
    means: Most fish of an indicator tag code are not clipped, so sampling by eye misses them.
    do: Remove the code, unless all sampling was electronic.
  indicator_recovery_unmapped:
    means: An indicator tag is in none of its stock's areas, and is left out.
    do: >-
      That is right for strays and other ocean fisheries. For any other, add a rule to
      `recovery_areas`.
  indicator_without_proportions:
    means: A stock has indicator tags but no share of any fishery, and so no terminal run.
    do: Name it as in the mixed stock analysis.
  indicator_without_release:
    means: An indicator tag code is not in `rmis_releases`, so its recoveries are left out.
    do: Download its release.
  marked_beyond_release_rate:
    means: >-
      A larger share of the catch is marked than of the hatchery releases, which leaves no room for
      natural fish.
    do: Check the releases and the marked counts.
  more_examined_than_escaped:
    means: More carcasses were examined than the escapement.
    do: Correct `terminal_escapements`.
  natural_run_negative:
    means: The natural run of an age comes out below zero, and is summed as it stands.
    do: Check the mark rate. Do not report that age alone.
  none_sampled:
    means: An age comes to zero only because the samples hold no such fish.
    do: Do not report it as zero.
  recovery_date_too_vague:
    means: A recovery's date is too rough to fit a rule's dates, so it is in no area.
    do: Give the full date, or take the dates off the rule.
  recovery_unmapped:
    means: No rule in `recovery_areas` fits a recovery.
    do: Add one if it belongs to a fishery or area that you study.
  stream_weight_unusable:
    means: A stream has two weights, or none beside others that have, or all are zero.
    do: Give each stream one weight, or leave all empty.
  stream_without_ages:
    means: A stream has no aged fish, so the others stand for it.
    do: Add its ages if you have them.
  tag_fishery_unknown:
    means: A fishery is not in `fisheries`, so its tags are left out.
    do: Add it, or correct its spelling.
  tag_ratio_shared:
    means: The standard error ignores that the fisheries share one tag ratio, and is too small.
    do: Use the preferred estimate's interval.
  tag_tallies_disagree:
    means: Stated tags differ from the RMIS recoveries, which are used.
    do: Check `recovery_areas`, and that the download is whole.
  tag_tallies_preferred:
    means: Some RMIS recoveries have no expansion, so your tallies are used for that area.
    do: Nothing, or supply the expansions.
  tags_unexpanded:
    means: Tags with no expansion are left out of an age.
    do: See `recovery_unexpanded`.
  tags_without_sampling:
    means: Tags were recovered where the share examined is zero.
    do: Correct the sampling fraction.
  terminal_tags_from_both:
    means: The run adds RMIS recoveries to tallies of other terminal areas.
    do: If they are the same fish, give the areas one name.
