{#
    How plain dbt loads the published studies. dbt's own seed materialization calls the first three
    macros, and finds these ones for salmonrun's seeds even where it is a package.

    Text is converted to the declared types, as guessed types turn tag 052888 into 52888.
    `salmonrun build` loads its checked tables itself, in the same shape.
#}
{% macro create_csv_table(model, agate_table) %}
    {% set sql %}
        create or replace table {{ this }} (
            {% for column in model.columns.values() %}
                "{{ column.name }}" {{ column.data_type }},
            {% endfor %}
            input_file varchar,
            input_line integer
        );
        {# A table that is newer than a user's warehouse is added to it empty. #}
        {% if not holds_users_data() %}
            insert into {{ this }} by name
            select
                *,
                {{ text_literal(model.name ~ '.csv') }} as input_file,
                row_number() over () + 1 as input_line
            from read_csv(
                {{ text_literal(model.root_path ~ '/' ~ model.original_file_path) }},
                all_varchar = true, header = true, delim = ',', quote = '"', escape = '"'
            );
            {% for column in model.columns.values() if 'default' in column.config.meta %}
                update {{ this }}
                set "{{ column.name }}" = {{ text_literal(column.config.meta.default) }}
                where "{{ column.name }}" is null;
            {% endfor %}
        {% endif %}
        {{ descriptions(this) }}
    {% endset %}
    {% do adapter.execute(sql, auto_begin=true) %}
    {{ return(sql) }}
{% endmacro %}

{% macro reset_csv_table(model, full_refresh, old_relation, agate_table) %}
    {% if not holds_users_data() %}
        {{ return(create_csv_table(model, agate_table)) }}
    {% endif %}
    {# A user's table keeps its rows, and gains only the columns that are newer than it. #}
    {% set sql %}
        {% for column in model.columns.values() %}
            alter table {{ this }} add column if not exists "{{ column.name }}" {{ column.data_type }}
            {% if 'default' in column.config.meta %}
                default {{ text_literal(column.config.meta.default) }}
            {% endif %};
        {% endfor %}
    {% endset %}
    {% do adapter.execute(sql, auto_begin=true) %}
    {{ return(sql) }}
{% endmacro %}

{% macro load_csv_rows(model, agate_table) %}
    {{ return('') }}
{% endmacro %}

{# Whether `salmonrun build` loaded a folder other than the seeds. `dbt seed` then stops. #}
{% macro holds_users_data() %}
    {% set marks = run_query("
        select table_name from duckdb_tables()
        where database_name = current_database()
            and schema_name || '.' || table_name
            in ('staging.loaded_folder', 'intermediate.built_objects')
    ").columns[0].values() %}
    {% set is_users = marks | length > 0 and not (
        'loaded_folder' in marks and run_query(
            'select is_published from ' ~ adapter.quote(target.database) ~ '.staging.loaded_folder'
        )[0][0]
    ) %}
    {% if is_users and flags.WHICH == 'seed' %}
        {% do exceptions.raise_compiler_error(
            'This warehouse holds your own data, which the published seeds would replace. '
            ~ 'Run dbt build to work on it, or name another file in SALMONRUN_DB.'
        ) %}
    {% endif %}
    {{ return(is_users) }}
{% endmacro %}

{# dbt would otherwise print the rows of the CSV file as inserted. #}
{% macro report_kept_table() %}
    {% if execute and holds_users_data() %}
        {% do store_raw_result('main', 'REFUSED: your own data is kept', 'REFUSED', 0) %}
    {% endif %}
{% endmacro %}
