anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &series
    name: series
    description: A method of another survey, or a source of spawners in reported_estimates.

models:
  - name: redd_calibration_years
    description: >
      One row per population, series and year that has both that series' estimate and a redd-based one.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, series, year]}}
    columns:
      - *population
      - *series
      - {name: year, description: "{{ doc('year') }}"}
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
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, series, method, years_used]}}
      - accepted_values:
          arguments:
            column_name: years_used
            values: [all, included]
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

  - name: stream_calibration_years
    description: >
      One row per population, calibrated method and year with stream counts, beside that year's best
      estimate from another survey.
    config: {schema: main, access: public}
    data_tests:
      - unique_key: {arguments: {columns: [population, method, year]}}
    columns:
      - *population
      - {name: method, description: "peak_count_ratio, auc_trapezoid or auc_gaussian."}
      - {name: year, description: "{{ doc('year') }}"}
      - name: measure
        description: >
          What stream_count is: peak_live, peak_live_and_dead, fish_days, or spawners_by_area where
          every year has a survey life and an observer efficiency.
      - {name: stream_count, description: Its sum over the reaches that were surveyed in most years.}
      - {name: reference_method, description: The method of the other estimate.}
      - {name: reference_source, description: Its source.}
      - {name: reference_spawners, description: Its spawners.}
      - {name: exclusion_reason, description: Why the year is left out of the fit.}
      - {name: is_included, description: Whether the year is in the fit.}
      - {name: ratio, description: "Spawners for each unit of stream_count, over the years in the fit."}

  - name: int_calibration_fits
    description: >
      One row per population: its calibrations of redds and of stream counts, and their estimates.

  - name: int_calibration_estimates
    description: >
      One row per population, year and method: spawners from calibrated redds or stream counts.

  - name: int_calibration_findings
    description: One row per population whose calibration cannot be applied.
