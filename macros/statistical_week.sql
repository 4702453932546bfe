{#
    The statistical week of a date, by the season's own calendar where it has one. Otherwise weeks
    run from Sunday to Saturday, and week 1 holds 1 January.

    Arguments are qualified column names. Week numbers start again at New Year, so order weeks by
    their first day.
#}
{% macro statistical_week(population, year, date) -%}
    coalesce({{ _calendar_value('week', population, year, date) }}, {{ default_week(date) }})
{%- endmacro %}

{% macro statistical_week_start(population, year, date) -%}
    coalesce({{ _calendar_value('starts_on', population, year, date) }}, {{ default_week_start(date) }})
{%- endmacro %}

{% macro statistical_week_end(population, year, date) -%}
    coalesce({{ _calendar_value('ends_on', population, year, date) }}, {{ default_week_start(date) }} + 6)
{%- endmacro %}

{% macro default_week_start(date) -%}
    (cast({{ date }} as date) - cast(dayofweek({{ date }}) as integer))
{%- endmacro %}

{% macro default_week(date) -%}
    cast((dayofyear({{ default_week_start(date) }} + 6) + 6) // 7 as integer)
{%- endmacro %}

{% macro _calendar_value(column, population, year, date) -%}
    (
        select arg_max(agency_week.{{ column }}, agency_week.week_index)
        from {{ ref('stg_calendar_weeks') }} as agency_week
        where
            agency_week.population = {{ population }}
            and agency_week.year = {{ year }}
            and cast({{ date }} as date) between agency_week.starts_on and agency_week.ends_on
    )
{%- endmacro %}
