{# salmonrun's schemas have fixed names, without dbt's prefix, in any project that installs it. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
