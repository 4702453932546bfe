anchors:
  - &population {name: population, description: "{{ doc('population') }}"}
  - &series
    name: series
    description: A genetic method, or a source of spawners in reported_estimates.

models:
  - name: redd_calibration_years
    description: >
      One row per population, series and year that has both a genetic and a redd-based estimate.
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

  - name: int_calibration_fits
    description: >
      One row per population: its lines of genetic on redd-based estimates, and their estimates for
      years with only redds.

  - name: int_calibration_estimates
    description: >
      One row per population, year and method: spawners from calibrated redds.

  - name: int_calibration_findings
    description: One row per population whose calibration cannot be applied.
