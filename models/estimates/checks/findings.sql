with

found as (
    {{ union_models([
        'int_input_findings',
        'int_spawners_result_findings',
        'int_estimates_result_findings',
        'int_tags_result_findings',
    ]) }}
)

select
    severity,
    check_name,
    table_name,
    file,
    line,
    column_name,
    value,
    message,
    population,
    year,
from found
order by
    list_position(['error', 'warning', 'note'], severity),
    table_name,
    check_name,
    file,
    line,
    population,
    year,
    message
