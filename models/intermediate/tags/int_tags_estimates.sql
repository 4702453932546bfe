-- One row per driver stock, year, method, origin and age.
select {{ estimate_columns() }}
from {{ ref('int_tags_driver_stock') }}
where part = 'estimates'
