{#
    The survey week of a carcass or a recovery: its survey_period, else the calendar week of its
    date. Week 1 holds 1 January of the spawning year, and the count runs on past New Year.
#}
{% macro carcass_week() -%}
    coalesce(
        survey_period,
        1 + floor((
            surveyed_on - make_date(year, 1, 1)
            + (dayofweek(make_date(year, 1, 1)) + 8 - list_position(
                ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'],
                {{ setting('carcass.week_starts_on', 'varchar') }}
            )) % 7
        ) / 7)::integer
    )
{%- endmacro %}
