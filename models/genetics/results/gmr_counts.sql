{% set first_columns -%}
    population, year, source, marks, juveniles, recaptures, unique_parents, unique_recaptures, basis
{%- endset %}

with

counts as (
    select * from {{ ref('int_genetics_counts') }}
),

corrections as (
    select * from {{ ref('int_genetics_hatchery_corrections') }}
)

select
    {{ first_columns }},
    2 * (counts.juveniles - coalesce(corrections.unmarked_hatchery_juveniles, 0)) as captures,
    corrections.unmarked_hatchery_juveniles,
    corrections.unmarked_hatchery_variance,
    counts.* exclude (
        {{ first_columns }}, cautions, reason_not_estimable, reason_parents_unknown  -- noqa: RF02
    ),
    {{ caution_text('counts.cautions') }} as caution,
    counts.reason_not_estimable,
from counts
left join corrections using (population, year, source)
order by population, year, source
