{#
    A table replaced in one statement. dbt's own creates, renames and drops, which is most of a
    small model's cost. It serves salmonrun's models, which have no contracts or indexes.
#}
{% materialization lean_table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% if config.get('contract').enforced or config.get('grants') or config.get('indexes') %}
        {% do exceptions.raise_compiler_error(
            "lean_table has no contracts, grants or indexes. Use materialized='table'."
        ) %}
    {% endif %}
    {% set relation = this.incorporate(type='table') %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks) }}
    {% if model.language == 'python' %}
        {% call statement('drop') %}drop table if exists {{ relation }}{% endcall %}
        {% call statement('main', language='python') -%}
            {{ py_write_table(false, relation, compiled_code) }}
        {%- endcall %}
    {% else %}
        {% call statement('main') %}
            create or replace table {{ relation }} as (
                {{ compiled_code }}
            )
        {% endcall %}
    {% endif %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
