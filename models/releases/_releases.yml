models:
  - name: tag_releases
    description: One row per tag code or untagged release group in the RMIS releases.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [release_id]}}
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
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [hatchery, species, run, brood_year]}}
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
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, brood_year]}}
      - accepted_values:
          arguments:
            column_name: basis
            values: [rmis, tallies]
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

  - name: int_releases_by_stock
    description: >
      One row per driver stock, line of stock_hatcheries and release group that the line takes in.

  - name: int_releases_stock_findings
    description: One row per problem in hatchery_releases or stock_hatcheries.
