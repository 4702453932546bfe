{# The select list of a subject's estimates, for picking them out of a wider table. #}
{% macro estimate_columns() -%}
    population, year, quantity, method, source, origin, sex, age,
    estimate, se, lower_95, upper_95, interval_method, caution, cautions
{%- endmacro %}
