{# Formulas kept in the warehouse file as SQL macros, for users' own queries. #}
{% macro store_functions() %}
    {% set counts = 'marks, captures, recaptures' %}
    {% set functions = [
        ('chapman', counts, "Chapman's abundance: the second sample is drawn without replacement.",
            '(marks + 1e0) * (captures + 1) / (recaptures + 1) - 1'),
        ('chapman_variance', counts, "The variance of Chapman's abundance.",
            '(marks + 1e0) * (captures + 1) * (marks - recaptures) * (captures - recaptures)
            / (pow(recaptures + 1, 2) * (recaptures + 2))'),
        ('bailey', counts, "Bailey's abundance: the second sample is drawn with replacement.",
            'marks * (captures + 1e0) / (recaptures + 1)'),
        ('bailey_variance', counts, "The variance of Bailey's abundance.",
            'pow(marks, 2) * (captures + 1) * (captures - recaptures)
            / (pow(recaptures + 1, 2) * (recaptures + 2))'),
        ('product_variance', 'x, x_variance, y, y_variance',
            "Goodman's variance of the product of two independent estimates.",
            'pow(x, 2) * y_variance + pow(y, 2) * x_variance - 1e0 * x_variance * y_variance'),
    ] %}
    {% for name, parameters, description, formula in functions %}
        create or replace macro {{ name }}({{ parameters }}) as {{ formula }};
        comment on macro {{ name }} is {{ text_literal(description) }};
    {% endfor %}
{% endmacro %}

{# DuckDB takes no view that reads a schema with the name of its own file. Plain dbt may be given
   such a file, and `salmonrun build` never works in one. #}
{% macro view_if_possible() %}
    {{- return('table' if target.database | lower in ('staging', 'intermediate') else 'view') -}}
{% endmacro %}

{# A view that names its database breaks when the file is renamed or attached. #}
{% macro portable_ref(name) -%}
    {%- set relation = ref(name) -%}
    {%- set is_view = execute and model.config.materialized == 'view' -%}
    {{ relation.schema ~ '.' ~ relation.identifier if is_view else relation }}
{%- endmacro %}
