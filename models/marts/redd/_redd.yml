anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &year {name: year, description: "{{ doc('year') }}"}
  - &reach {name: reach, description: The reach or stream. Null where the input names none.}

models:
  - name: redd_survey_counts
    description: One row per population, year, reach and date of a ground survey.
    columns:
      - *population
      - *year
      - *reach
      - {name: surveyed_on, description: Date of the survey.}
      - {name: new_redds, description: Redds seen for the first time. They add up to the distinct redds.}
      - {name: repeat_sightings, description: Sightings of redds that had already been counted.}

  - name: redd_reach_counts
    description: One row per population, year and reach that has survey records.
    columns:
      - *population
      - *year
      - *reach
      - {name: is_above_trap, description: Whether the reach is above the smolt trap. Null counts as above.}
      - {name: ground_surveys, description: Dates that have a row in redds.}
      - {name: ground_redds, description: Distinct redds found on the ground.}
      - {name: flights, description: Aerial counts made.}
      - {name: aerial_redds, description: Redds by area under the curve.}
      - {name: fish_passed, description: Adults passed above a barrier into the reach.}
      - {name: basis, description: "Which count is used: barrier, or else ground, or else aerial."}
      - {name: redds, description: The redds that are expanded. Null above a barrier.}
      - {name: spawners, description: "Redds times spawners per redd, or the fish passed."}
      - {name: caution, description: "{{ doc('caution') }}"}

  - name: redd_summary
    description: One row per population and year that has a redd-based estimate.
    columns:
      - *population
      - *year
      - name: basis
        description: >
          What the estimate rests on: records, or else stated_spawners, or else stated_redds, or
          barrier where there are only fish passed.
      - {name: redds, description: "Redds in all reaches, other than those above a barrier count."}
      - {name: spawners_per_redd, description: The factor applied. Null where spawners were stated.}
      - {name: fish_passed, description: Adults in barrier_counts.}
      - {name: spawners, description: The redd-based estimate.}
      - {name: spawners_above_trap, description: Its part above the smolt trap. Null where that is not known.}
      - {name: share_above_trap, description: The share by which genetic estimates are expanded.}

  - name: redd_calibration_years
    description: >
      One row per population, series and year that has both a genetic and a redd-based estimate.
    columns:
      - *population
      - &series
        name: series
        description: A genetic method, or a source of spawners in reported_estimates.
      - *year
      - {name: source, description: "{{ doc('source') }}"}
      - {name: redd_spawners, description: The redd-based estimate.}
      - {name: genetic_spawners, description: The series' estimate of spawners.}
      - {name: genetic_se, description: Its standard error.}
      - {name: exclusion_reason, description: Why the year is left out of the applied fit.}
      - {name: is_included, description: Whether the year is in the applied fit.}

  - name: redd_calibration
    description: >
      One row per population, series, method and choice of years, with the line that turns a
      redd-based estimate into spawners.
    columns:
      - *population
      - *series
      - {name: method, description: redd_ratio or redd_regression.}
      - {name: years_used, description: "all, or included for the fit without the years left out."}
      - {name: years, description: Years in the fit.}
      - {name: slope, description: "The ratio, or the slope of the regression."}
      - {name: slope_se, description: Its standard error.}
      - {name: intercept, description: Spawners at no redds. Zero for the ratio.}
      - name: residual_sd
        description: Scatter about the line, in fish for the regression and in natural logs for the ratio.
      - {name: r_squared, description: Share of variance that the regression explains.}
      - {name: is_applied, description: Whether this fit gives the estimates for years with only redds.}
      - {name: caution, description: "{{ doc('caution') }}"}
