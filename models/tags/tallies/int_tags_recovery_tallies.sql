with

recoveries as (
    select * from {{ ref('tag_recoveries') }}
),

mapped as (
    select * from {{ ref('int_tags_mapped_recoveries') }}
),

indicator_codes as (
    select distinct stock, {{ repaired_tag_code('tag_code') }} as tag_code
    from {{ ref('indicator_tag_codes') }}
)

select
    indicator_codes.stock as population,
    recoveries.year,
    recoveries.age,
    recoveries.fishery,
    recoveries.terminal_area,
    cast(count(*) as double) as tags_recovered,
    count(*) - count(recoveries.expansion) as tags_unexpanded,
    coalesce(sum(recoveries.expansion), 0) as expanded_tags,
    -- A Poisson count of tags, each standing for e fish, has variance Σe², which is Σn/φ.
    coalesce(sum(recoveries.expansion * recoveries.expansion), 0) as expanded_tags_variance,
    coalesce(sum(recoveries.expansion * recoveries.escapement_cv), 0) as se_from_escapement,
from recoveries
inner join mapped using (input_file, input_line)
inner join indicator_codes on recoveries.tag_code = indicator_codes.tag_code
where
    coalesce(recoveries.fishery, recoveries.terminal_area) is not null
    and coalesce(list_contains(mapped.terminal_stocks, indicator_codes.stock), true)
    and recoveries.sample_type is distinct from 5
    and recoveries.age between 1 and 30
group by all
