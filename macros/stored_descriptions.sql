{# The statements that keep a node's descriptions in the warehouse file, each on one line. #}
{% macro descriptions(relation) %}
    comment on {{ 'view' if model.config.materialized == 'view' else 'table' }} {{ relation }}
    is {{ salmonrun.text_literal(model.description.split() | join(' ')) }};
    {% for column in model.columns.values() if column.description %}
        comment on column {{ relation }}."{{ column.name }}"
        is {{ salmonrun.text_literal(column.description.split() | join(' ')) }};
    {% endfor %}
{% endmacro %}

{% macro text_literal(text) -%}
    '{{ text | string | replace("'", "''") }}'
{%- endmacro %}
