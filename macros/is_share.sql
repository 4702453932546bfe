{# Whether a quantity is a fraction from 0 to 1, as is_share in glossary.py. #}
{% macro is_share(quantity) -%}
    regexp_matches({{ quantity }}, '(?i)_(fraction|mortality)$')
{%- endmacro %}
