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
  - &quantity
    name: quantity
    data_type: varchar
    description: What the figure is, as the estimates table names it, such as spawners.
    config: {meta: {default: spawners, names: quantity}}
  - &source
    name: source
    data_type: varchar
    description: Whose figure it is, or how it was made. Tells apart two figures for one thing.
    config: {meta: {default: input, names: source}}
  - &origin
    name: origin
    data_type: varchar
    description: The origin that the figure is for.
    config: {meta: {default: all, allowed: [all, hatchery, natural]}}
  - &sex
    name: sex
    data_type: varchar
    description: The sex that the figure is for.
    config: {meta: {default: all, allowed: [all, female, male]}}
  - &age
    name: age
    data_type: varchar
    description: The age that the figure is for, such as 4, 3-6, jack or adult.
    config: {meta: {default: all, names: age}}

seeds:
  - name: reported_estimates
    description: >
      One row per figure that is taken as given, such as an old estimate whose counts are lost. It
      stands in the estimates table with the method "reported".
    config:
      meta:
        subject: estimates
        key: [population, year, quantity, source, origin, sex, age]
    columns:
      - *population
      - *year
      - *quantity
      - *source
      - *origin
      - *sex
      - *age
      - name: estimate
        data_type: double
        description: The figure. Give a share as a fraction.
        config: {meta: {required: true, min: 0}}
      - name: variance
        data_type: double
        description: Its variance, which is the square of its standard error.
        config: {meta: {min: 0}}
      - name: lower_95
        data_type: double
        description: Its lower 95% limit. With no limits given, they follow from the variance.
        config: {meta: {min: 0}}
      - name: upper_95
        data_type: double
        description: Its upper 95% limit.
        config: {meta: {min: 0}}
      - name: caution
        data_type: varchar
        description: What a reader should know about it.
      - name: agency_method
        data_type: varchar
        description: How the agency made the figure, in its own words.
      - name: agency_class
        data_type: varchar
        description: The agency's own class or grade of the figure.
      - name: is_provisional
        data_type: boolean
        description: Whether the agency may still revise the figure.
      - name: is_best_value
        data_type: boolean
        description: Whether the agency names this as the best of its figures for the year.
      - name: population_fit
        data_type: varchar
        description: >
          Whether the figure is for the same fish as the population, a portion of them, or multiple
          populations. Empty means the same.
        config: {meta: {allowed: [same, portion, multiple]}}
      - name: archive_id
        data_type: varchar
        description: Written by an import. The archive, and the population's id in it.
      - name: archive_checksum
        data_type: varchar
        description: Written by an import, to tell its own rows from those that you typed or edited.

  - name: cax_series
    description: >
      One row per set of facts that `export --format cax` cannot know. Each cell of a record comes
      from the row that fits it, has that cell, and names the most of population, quantity, method
      and source. No estimate reads it.
    config: {meta: {subject: estimates}}
    columns:
      - name: population
        data_type: varchar
        description: The population that the row is for. Empty means every population.
        config: {meta: {names: population}}
      - name: quantity
        data_type: varchar
        description: Spawners for the NOSA table, outmigrants for the other. Empty means both.
        config: {meta: {allowed: [spawners, outmigrants]}}
      - name: method
        data_type: varchar
        description: A method whose series is to be exported even where it is not preferred.
      - name: source
        data_type: varchar
        description: A source whose series is to be exported even where it is not preferred.
        config: {meta: {names: source}}
      - name: time_series_id
        data_type: integer
        description: A number from your agency's range, which no other series has.
        config: {meta: {min: 1}}
      - name: method_number
        data_type: integer
        description: Your number for the method. Empty gives one made from its name.
        config: {meta: {min: 1}}
      - name: pop_id
        data_type: integer
        description: The population's number in the exchange's list.
        config: {meta: {min: 1}}
      - name: common_name
        data_type: varchar
        description: The species. Empty means Chinook salmon.
      - name: run
        data_type: varchar
        description: The run, such as Fall or Spring/summer, or none.
      - name: pop_fit
        data_type: varchar
        description: How the fish that were counted fit the listed population.
        config: {meta: {allowed: [same, portion, multiple]}}
      - name: pop_fit_notes
        data_type: varchar
        description: Which fish were counted, for a portion or multiple populations.
      - name: water_body
        data_type: varchar
        description: The streams that the estimate covers.
      - name: estimate_type
        data_type: varchar
        description: Empty means escapement for a passage count, and otherwise nosa.
        config: {meta: {allowed: [nosa, escapement]}}
      - name: escapement_long
        data_type: double
        description: The longitude at which an escapement is counted.
        config: {meta: {min: -180, max: 0}}
      - name: escapement_lat
        data_type: double
        description: The latitude at which an escapement is counted.
        config: {meta: {min: 0, max: 90}}
      - name: escapement_timing
        data_type: varchar
        description: The months in which an escapement is counted, such as Mar-Jun.
      - name: smolt_eq_location
        data_type: varchar
        description: Where the outmigrants are counted.
      - name: smolt_eq_location_category
        data_type: varchar
        description: Whether that is within the population's boundary.
        config: {meta: {allowed: [within, downstream]}}
      - name: smolt_age
        data_type: integer
        description: The outmigrants' age, which is 0 if they leave in their first spring.
        config: {meta: {min: 0, max: 4}}
      - name: prot_meth_name
        data_type: varchar
        description: The name of the survey's protocol.
      - name: prot_meth_url
        data_type: varchar
        description: The protocol's web address. Give this or its citation.
      - name: prot_meth_documentation
        data_type: varchar
        description: The protocol's citation.
      - name: contact_agency
        data_type: varchar
        description: The agency's full name, as StreamNet lists it.
      - name: submit_agency
        data_type: varchar
        description: The acronym of the agency that submits, as StreamNet lists it.
      - name: contact_person_first
        data_type: varchar
        description: The first name of the person to ask about the figures.
      - name: contact_person_last
        data_type: varchar
        description: That person's last name.
      - name: contact_phone
        data_type: varchar
        description: That person's telephone number.
      - name: contact_email
        data_type: varchar
        description: That person's email address.
      - name: data_status
        data_type: varchar
        description: Empty means draft, or an imported figure's own status.
        config: {meta: {allowed: [draft, reviewed, final]}}
      - name: publish
        data_type: boolean
        description: Whether the exchange may show the records. Empty means no.

  - name: preferred_methods
    description: >
      One row per choice of yours of the method or source to prefer, in place of the default order.
      Of the rows that fit an estimate, the one that names the most of population, year and
      quantity wins, and then the earlier one.
    config: {meta: {subject: estimates}}
    columns:
      - name: population
        data_type: varchar
        description: The population that the choice is for. Empty means every population.
        config: {meta: {names: population}}
      - name: year
        data_type: integer
        description: The spawning year that the choice is for. Empty means every year.
        config: {meta: {min: 1900, max: 2200}}
      - name: quantity
        data_type: varchar
        description: The quantity that the choice is for. Empty means every quantity.
        config: {meta: {names: quantity}}
      - name: method
        data_type: varchar
        description: The method to prefer. Empty means any method of the source.
      - name: source
        data_type: varchar
        description: The source to prefer. Empty means any source of the method.
        config: {meta: {names: source}}

  - name: escapement_goals
    description: One row per population and goal. A goal holds until the next one starts.
    config: {meta: {subject: estimates, key: [population, first_year]}}
    columns:
      - *population
      - name: first_year
        data_type: integer
        description: The first spawning year to which the goal applies.
        config: {meta: {default: 1900, min: 1900, max: 2200}}
      - name: goal
        data_type: double
        description: The number of fish wanted, or the lower end of a range.
        config: {meta: {required: true, min: 0, unit: fish}}
      - name: origin
        data_type: varchar
        description: The origin of the fish that count towards the goal.
        config: {meta: {default: all, allowed: [all, hatchery, natural]}}
      - name: age
        data_type: varchar
        description: The age of the fish that count towards the goal, such as adult or 4-6.
        config: {meta: {default: all}}

  - name: printed_figures
    description: >
      One row per figure printed in a report, to stand beside ours in published_comparison. No
      estimate reads it.
    config:
      meta:
        subject: estimates
        key: [study, reference, population, year, quantity, method, source, origin, sex, age, statistic]
    columns:
      - name: study
        data_type: varchar
        description: The report.
        config: {meta: {required: true}}
      - name: reference
        data_type: varchar
        description: Where in the report the figure stands, such as Table 5.
        config: {meta: {required: true}}
      - *population
      - *year
      - *quantity
      - name: method
        data_type: varchar
        description: The method of ours that the figure should equal.
        config: {meta: {required: true}}
      - *source
      - *origin
      - *sex
      - *age
      - name: statistic
        data_type: varchar
        description: Which number it is, such as estimate, se, variance, cv, lower_95 or upper_95.
        config: {meta: {default: estimate}}
      - name: printed
        data_type: double
        description: The figure as printed. Give a share or a CV as a fraction.
        config: {meta: {required: true}}
      - name: rounded_to
        data_type: double
        description: The step of its last printed digit, such as 1, 0.001 or 100000.
        config: {meta: {default: 1, min: 0}}
      - name: reason
        data_type: varchar
        description: Why ours differs or cannot be computed, where that is known.
      - name: restates
        data_type: varchar
        description: >
          Where ours is only arithmetic on results that were typed in, which results those are. A
          match then does not count as reproduced.

  - name: simulated_truth
    description: >
      One row per true value of a simulated season. Its presence labels the population as
      simulated. No estimate reads it.
    config: {meta: {subject: estimates, key: [population, year, quantity, origin, sex, age, subject]}}
    columns:
      - *population
      - *year
      - *quantity
      - *origin
      - *sex
      - *age
      - name: value
        data_type: double
        description: The true value.
        config: {meta: {required: true}}
      - name: subject
        data_type: varchar
        description: >
          The survey that it is true for. Surveys of one river share the number of spawners, but
          each draws its own fish, so their splits differ.
