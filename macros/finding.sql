{#
    The select list of one finding. `message`, `value` and the arguments after `row` are SQL. Those
    default to the columns of `row`, the alias of an input row; pass 'null' for one that it lacks.
#}
{% macro finding(
    severity, check_name, table_name, message, column_name=none, value=none, row=none,
    population=none, year=none, file=none, line=none
) -%}
    {%- set prefix = row ~ '.' if row else '' -%}
    '{{ severity }}' as severity,
    '{{ check_name }}' as check_name,
    cast({{ "'" ~ table_name ~ "'" if table_name else 'null' }} as varchar) as table_name,
    cast({{ file or prefix ~ 'input_file' }} as varchar) as file,
    cast({{ line or prefix ~ 'input_line' }} as integer) as line,
    cast({{ "'" ~ column_name ~ "'" if column_name else 'null' }} as varchar) as column_name,
    cast({{ value or 'null' }} as varchar) as value,
    {{ message }} as message,
    cast({{ population or prefix ~ 'population' }} as varchar) as population,
    cast({{ year or prefix ~ 'year' }} as integer) as year
{%- endmacro %}
