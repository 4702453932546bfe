with

found as (
    {{ union_models([
        'int_spawners_input_findings',
        'int_estimates_input_findings',
        'int_tags_age_findings',
        'int_tags_area_findings',
        'int_tags_rmis_findings',
    ]) }}
)

-- A finding about a mapped column also names the user's own header, as the reader's already do.
select
    found.* replace (
        concat(found.message, if(contains(found.message, ' Your column is '), '', headers.sentence))
            as message
    ),
from found
left join {{ ref('int_input_headers') }} as headers using (table_name, file, column_name)
