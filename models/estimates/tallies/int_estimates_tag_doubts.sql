with

found as (
    {{ union_models([
        'int_tags_age_findings',
        'int_tags_area_findings',
        'int_tags_rmis_findings',
        'int_tags_result_findings',
        'int_releases_stock_findings',
    ]) }}
)

select
    population,
    -- A release's year is its brood year.
    if(table_name = 'hatchery_releases', null, year) as year,
    check_name,
    'tags' as survey,
    null::varchar as source,
    message,
from found
order by population, year, check_name, file, line, message
