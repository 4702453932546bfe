{# One of the tables that a fit returns as lists, with the columns of the fit's key. #}
{% macro fit_rows(fit, table, key='population, year') -%}
    (select {{ key }}, unnest({{ table }}, max_depth := 2) from {{ salmonrun.portable_ref(fit) }})
{%- endmacro %}
