with

found as (
    {{ union_models([
        'int_tags_age_findings',
        'int_tags_area_findings',
        'int_tags_rmis_findings',
        'int_tags_result_findings',
        'int_releases_stock_findings',
    ]) }}
    union all by name
    select * from {{ ref('int_reader_findings') }}
    where
        severity = 'warning'
        and table_name in (
            'rmis_releases', 'rmis_recoveries', 'rmis_catch_samples', 'indicator_tag_codes',
            'indicator_tallies', 'terminal_escapements', 'terminal_age_samples'
        )
),

stocks as (
    select distinct population from {{ ref('int_tags_estimates') }}
),

indicator_codes as (
    select distinct
        stock,
        {{ repaired_tag_code('tag_code') }} as tag_code,
    from {{ ref('indicator_tag_codes') }}
),

escapement_cautions as (
    select
        population as terminal_area,
        year,
        unnest(cautions, max_depth := 2),  -- noqa: AL03
    from {{ ref('int_chosen_spawners') }}
),

-- Tags that were expanded by our own estimate of spawners pass its doubts on to the run.
inherited as (
    select distinct
        indicator_codes.stock as population,
        year,
        'escapement_in_doubt' as check_name,
        format(
            'Its tags from {} are expanded by an estimate of spawners that is in doubt. {}',
            terminal_area, escapement_cautions.message
        ) as message,
    from {{ ref('tag_recoveries') }} as recoveries
    inner join indicator_codes using (tag_code)
    inner join escapement_cautions using (terminal_area, year)
    anti join {{ ref('terminal_escapements') }} using (terminal_area, year)
    where recoveries.expansion_basis = 'escapement' and escapement_cautions.effect != 'note'
),

doubts as (
    select
        stocks.population,
        -- A release's year is its brood year.
        if(found.table_name in ('hatchery_releases', 'rmis_releases'), null, found.year) as year,
        found.check_name,
        found.message,
    from found
    -- A finding about a whole file is about every stock.
    inner join stocks on coalesce(found.population, stocks.population) = stocks.population
    union all
    select * from inherited
)

select
    *,
    'tags' as survey,
    null::varchar as source,
from doubts
order by all
