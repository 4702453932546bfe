{#
    A table replaced in one statement. dbt's own creates, renames and drops, which is most of a
    small model's cost. It serves salmonrun's SQL models, which have no contracts or indexes.
#}
{% materialization lean_table, adapter='duckdb' %}
    {% if config.get('contract').enforced or config.get('grants') or config.get('indexes') %}
        {% do exceptions.raise_compiler_error(
            "lean_table has no contracts, grants or indexes. Use materialized='table'."
        ) %}
    {% endif %}
    {% set relation = this.incorporate(type='table') %}
    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main') %}
        create or replace table {{ relation }} as (
            {{ compiled_code }}
        )
    {% endcall %}
    {{ run_hooks(post_hooks) }}
    {% do adapter.commit() %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
