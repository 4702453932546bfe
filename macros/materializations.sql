{#
    Every build starts from a new file, so dbt's create, rename and drop steps protect nothing
    here, and they are most of a small model's cost.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% set relation = this.incorporate(type='table') %}
    {% if model.language == 'python' %}
        {% do adapter.execute('drop table if exists ' ~ relation) %}
        {% call statement('main', language='python', auto_begin=false) -%}
            {{- py_write_table(temporary=false, relation=relation, compiled_code=compiled_code) }}
        {%- endcall %}
    {% else %}
        {% call statement('main', auto_begin=false) %}
            create or replace table {{ relation }} as (
                {{ compiled_code }}
            )
        {% endcall %}
    {% endif %}
    {% do store_descriptions(relation) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% materialization view, adapter='duckdb' %}
    {% set relation = this.incorporate(type='view') %}
    {% call statement('main', auto_begin=false) %}
        create or replace view {{ relation }} as (
            {{ compiled_code }}
        )
    {% endcall %}
    {% do store_descriptions(relation) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{#
    Loads a published table for plain `dbt build`. It reads text and converts to the declared
    types, as guessed types turn tag 052888 into 52888. `salmonrun build` loads its checked tables
    itself, in the same shape.
#}
{% materialization seed, adapter='duckdb' %}
    {% set relation = this.incorporate(type='table') %}
    {% call statement('main', auto_begin=false) %}
        create or replace table {{ relation }} (
            {% for column in model.columns.values() %}
                "{{ column.name }}" {{ column.data_type }},
            {% endfor %}
            input_file varchar,
            input_line integer
        );
        insert into {{ relation }} by name
        select
            *,
            {{ text_literal(model.name ~ '.csv') }} as input_file,
            row_number() over () + 1 as input_line
        from read_csv(
            {{ text_literal(model.root_path ~ '/' ~ model.original_file_path) }},
            all_varchar = true, header = true, delim = ',', quote = '"', escape = '"'
        );
        {% for column in model.columns.values() if 'default' in column.config.meta %}
            update {{ relation }}
            set "{{ column.name }}" = {{ text_literal(column.config.meta.default) }}
            where "{{ column.name }}" is null;
        {% endfor %}
    {% endcall %}
    {# dbt looks for the rows under this name, to show a sample of them. #}
    {% call statement('agate_table', fetch_result=true, auto_begin=false) %}
        select * from {{ relation }} limit 10
    {% endcall %}
    {% do store_descriptions(relation) %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{% macro store_descriptions(relation) %}
    {% if model.description %}
        {% set comments %}
            comment on {{ relation.type }} {{ relation }}
            is {{ text_literal(model.description.split() | join(' ')) }};
            {% for column in model.columns.values() if column.description %}
                comment on column {{ relation }}."{{ column.name }}"
                is {{ text_literal(column.description.split() | join(' ')) }};
            {% endfor %}
        {% endset %}
        {% do adapter.execute(comments) %}
    {% endif %}
{% endmacro %}

{% macro text_literal(text) -%}
    '{{ text | string | replace("'", "''") }}'
{%- endmacro %}

{# Layers are named raw, staging and intermediate, without dbt's "main_" in front. #}
{% macro generate_schema_name(custom_schema_name, node) -%}
    {{ custom_schema_name or target.schema }}
{%- endmacro %}
