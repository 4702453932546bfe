select {{ estimate_columns() }}
from {{ fit_rows('int_redd_fits', 'estimates') }}
-- A river with only barrier counts has no redds, and the live subject gives its passage_count.
where population in (
    select summary.population from {{ ref('redd_summary') }} as summary
    where summary.basis != 'barrier'
)
