with

summary as (
    select * from {{ ref('redd_summary') }}
),

seasons as (
    select * from {{ ref('redd_seasons') }}
),

placed_redds as (
    select
        population,
        year,
        sum(if(coalesce(is_above_trap, true), redds, 0)) as redds_above_trap,
    from {{ ref('redd_reach_counts') }}
    group by all
    having count(is_above_trap) > 0
),

compared as (
    select
        population,
        year,
        seasons.input_file,
        seasons.input_line,
        unnest(['redds', 'redds_above_trap', 'spawners', 'spawners_above_trap']) as total,
        unnest([
            seasons.redds, seasons.redds_above_trap, seasons.spawners, seasons.spawners_above_trap
        ]) as stated,
        unnest([
            summary.redds, placed_redds.redds_above_trap,
            summary.spawners, summary.spawners_above_trap
        ]) as counted,
    from seasons
    inner join summary using (population, year)
    left join placed_redds using (population, year)
    where summary.basis = 'records'
)

select
    {{ finding('warning', 'redd_total_disagrees', 'redd_seasons', "format(
        'The season states {:,.0f} for {}, and its survey records give {:,.0f}. The records are used.',
        stated, total, counted
    )", value='stated') }},
from compared
where abs(stated - counted) > 0.5
