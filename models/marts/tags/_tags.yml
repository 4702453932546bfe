models:
  - name: tag_releases
    description: One row per tag code or untagged release group in the RMIS releases.
    columns:
      - name: release_id
        description: The tag code, or the id of an untagged group.
      - name: tag_code
        description: The code, with a lost leading zero put back. Null for an untagged group.
      - name: release_agency
        description: The agency that released the fish.
      - name: hatchery
        description: The hatchery's name, else its RMIS code, else unknown.
      - name: hatchery_code
        description: RMIS location code of the hatchery, with single spaces.
      - name: species
        description: RMIS species code, where 1 is Chinook.
      - name: run
        description: RMIS run code, such as 3 for fall.
      - name: brood_year
        description: Year in which the parents spawned.
      - name: first_release_date
        description: >
          First day of release, as precise as it was given: 2011-05-03, 2011-05 or 2011.
      - name: last_release_date
        description: Last day of release, in the same form.
      - name: rearing_type
        description: H hatchery, W wild, M mixed or U unknown.
      - name: is_destroyed
        description: Whether the group was destroyed.
      - name: released
        description: All fish in the group, tagged or not.
      - name: tagged
        description: Fish with a tag.
      - name: tagged_and_clipped
        description: Fish with a tag and a clipped adipose fin.
      - name: clipped
        description: Fish with a clipped adipose fin.
      - name: clip_unknown
        description: Fish whose mark code does not say whether they were clipped.
      - name: otolith_marked
        description: Fish with an otolith mark.
      - name: production_multiplier
        description: Fish released for each one tagged.
      - name: clipped_production_multiplier
        description: >
          Fish released for each one tagged and clipped. It applies where only clipped fish are
          checked for tags.
      - name: is_represented
        description: Whether any tag stands for the group.
      - name: is_hatchery_release
        description: False for wild and destroyed groups, which mark rates leave out.
      - name: input_file
        description: The input file that holds the row.
      - name: input_line
        description: Its line in that file.

  - name: hatchery_mark_rates
    description: One row per hatchery, species, run and brood year in the RMIS releases.
    columns:
      - name: hatchery
        description: The hatchery's name, else its RMIS code, else unknown.
      - name: species
        description: RMIS species code, where 1 is Chinook.
      - name: run
        description: RMIS run code, such as 3 for fall.
      - name: brood_year
        description: Year in which the parents spawned.
      - name: released
        description: All fish released.
      - name: tagged
        description: Fish with a tag.
      - name: clipped
        description: Fish with a clipped adipose fin.
      - name: clip_unknown
        description: Fish whose mark code does not say whether they were clipped.
      - name: unrepresented
        description: Fish in groups that no tag stands for, which production multipliers miss.
      - name: tag_rate
        description: Tagged over released.
      - name: clip_rate
        description: The clipped share of the fish whose clip is known.

  - name: stock_mark_rates
    description: >
      One row per driver stock and brood year, with the marked share of its hatchery releases.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: brood_year
        description: Year in which the parents spawned.
      - name: basis
        description: >
          rmis where it is summed from RMIS releases, tallies where it is from hatchery_releases.
      - name: released
        description: Hatchery fish released, less any whose mark is unknown.
      - name: marked
        description: Those with the mark that is looked for in the fishery samples.
      - name: mark_rate
        description: Marked over released.

  - name: tag_recoveries
    description: One row per RMIS recovery, with its release, area and expansion.
    columns:
      - name: reporting_agency
        description: The agency that reported it.
      - name: year
        description: Run year.
      - name: recovery_id
        description: The agency's id for it, which need not be unique.
      - name: recovery_date
        description: >
          Day of recovery, as precise as it was given: 2011-07-04, 2011-07 or 2011.
      - name: rmis_fishery
        description: RMIS fishery code.
      - name: rmis_location
        description: RMIS location code, with single spaces.
      - name: fishery
        description: Your ocean fishery, by recovery_areas.
      - name: terminal_area
        description: Your terminal area, by recovery_areas.
      - name: sample_type
        description: RMIS sample type.
      - name: tag_status
        description: RMIS tag status, where 1 is a tag that was read.
      - name: tag_code
        description: The code, with a lost leading zero put back. Null unless the tag was read.
      - name: hatchery
        description: The hatchery of its release. Null where the code joins no release.
      - name: brood_year
        description: Year in which the parents spawned.
      - name: age
        description: >
          Total age: the year less the brood year.
      - name: expansion
        description: >
          Tagged fish that it stands for, allowing for sampling and for lost or unread tags. Null
          where the tag was not read or nothing gives an expansion.
      - name: expansion_basis
        description: reported, catch_sample or escapement.
      - name: escapement_cv
        description: The CV of the escapement, where an estimated one supplied the expansion.
      - name: production_multiplier
        description: >
          Fish released for each tagged one, or for each tagged and clipped one where detection was
          visual.
      - name: hatchery_fish
        description: Expansion times multiplier, and zero for a wild group.
      - name: input_file
        description: The input file that holds the row.
      - name: input_line
        description: Its line in that file.

  - name: indicator_tags
    description: >
      One row per driver stock, year, age and fishery or terminal area, with its indicators' tags.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: Year of the catch and of the terminal run.
      - name: age
        description: >
          Total age: the year less the brood year.
      - name: fishery
        description: The ocean fishery. Null for a terminal area.
      - name: terminal_area
        description: The terminal area. Null for a fishery.
      - name: tags_recovered
        description: >
          Tags recovered. For tallies it is expanded tags times the sampling fraction, where one is
          given.
      - name: tags_unexpanded
        description: Recovered tags that have no expansion.
      - name: expanded_tags
        description: Tagged fish that the other recoveries stand for.
      - name: expanded_tags_variance
        description: Their sampling variance. Null where a sampling fraction is missing.
      - name: se_from_escapement
        description: Their further standard error from an estimated escapement, which all ages share.
      - name: basis
        description: >
          rmis where it is summed from recoveries, tallies where it is from indicator_tallies.

  - name: hatchery_contributions
    description: >
      One row per population, year, hatchery, brood year and tag code read from carcasses. Sums have
      all in place of a label, so filter before you add.
    columns:
      - name: population
        description: "{{ doc('population') }}"
      - name: year
        description: "{{ doc('year') }}"
      - name: hatchery
        description: The hatchery, or all.
      - name: brood_year
        description: The brood year as text, or all.
      - name: tag_code
        description: The code, or all.
      - name: tags_read
        description: Tags read from the clipped carcasses that were examined.
      - name: carcasses
        description: Hatchery fish, tagged or not, among the carcasses examined.
      - name: fraction
        description: Their share of those carcasses.
      - name: fraction_se
        description: Its standard error.
      - name: spawners
        description: That share of the preferred estimate of spawners.
      - name: se
        description: Standard error of the spawners.
      - name: lower_95
        description: "{{ doc('lower_95') }}"
      - name: upper_95
        description: "{{ doc('upper_95') }}"
      - name: interval_method
        description: "{{ doc('interval_method') }}"
      - name: escapement_method
        description: The method of that preferred estimate.
      - name: caution
        description: "{{ doc('caution') }}"
