{#
    The select list of one finding for all the rows of a file that share a fault, as an RMIS
    download can hold thousands. It points at the first. Group by input_file.
#}
{% macro file_finding(
    severity, check_name, table_name, message, column_name=none, value=none,
    population='null', year='null'
) -%}
    {{ finding(
        severity, check_name, table_name,
        "format('{:,} {} ', count(*), if(count(*) = 1, 'row:', 'rows:')) || " ~ message,
        column_name, 'arg_min(' ~ value ~ ', input_line)' if value else none,
        population=population, year=year, line='min(input_line)'
    ) }}
{%- endmacro %}

{# Up to five of a group's values, for a message. #}
{% macro some_values(value) -%}
    array_to_string(list_sort(list(distinct {{ value }}))[:5], ', ')
    || if(count(distinct {{ value }}) > 5, ' and others', '')
{%- endmacro %}
