-- One row per population, year, quantity and method: spawners from redds.
select {{ estimate_columns() }}
from ({{ union_models(['int_redd_fits', 'int_redd_calibrations']) }})
where part = 'estimate'
