{#
    A table made in one statement. dbt's own creates, renames and drops, which is most of a small
    model's cost. It serves salmonrun's models, which have no contracts or indexes.

    `salmonrun build` sets has_blank where the table is there already, described and with no rows.
#}
{% materialization lean_table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {% if config.get('contract').enforced or config.get('grants') or config.get('indexes') %}
        {% do exceptions.raise_compiler_error(
            "lean_table has no contracts, grants or indexes. Use materialized='table'."
        ) %}
    {% endif %}
    {% set relation = this.incorporate(type='table') %}
    {% set is_new = not model.config.meta.get('has_blank') %}
    {% set into = ('create or replace table %s as' if is_new else 'insert into %s') % relation %}
    {% if is_new %}
        {{ run_hooks(pre_hooks, inside_transaction=false) }}
        {{ run_hooks(pre_hooks) }}
    {% endif %}
    {% call statement('main', auto_begin=is_new, language=model.language) -%}
        {%- if model.language == 'python' -%}
{{ compiled_code }}

def materialize(rows, session):
    session.register("model_rows", rows)
    session.execute({{ (into ~ ' from model_rows') | tojson }})
    session.unregister("model_rows")
        {% else %}
            {{ into }} (
                {{ compiled_code }}
            )
        {% endif %}
    {%- endcall %}
    {% if is_new %}
        {{ run_hooks(post_hooks) }}
        {% do adapter.commit() %}
        {{ run_hooks(post_hooks, inside_transaction=false) }}
    {% endif %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
