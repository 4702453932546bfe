{# The rows of several models that have the same column names. #}
{% macro union_models(names) -%}
    {%- for name in names %}
    select * from {{ ref(name) }}
    {{ 'union all by name' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
