with

weekly_tallies as (
    select * from {{ ref('carcass_weekly_tallies') }}
),

weekly_recoveries as (
    select * from {{ ref('carcass_weekly_recoveries') }}
),

tags_by_week as (
    select
        population,
        year,
        week,
        sum(tagged) as tagged,
    from weekly_tallies
    group by all
),

seasons_with_tags as (
    select * from tags_by_week
    where tagged is not null
),

recoveries_by_tag_week as (
    select
        population,
        year,
        tag_week as week,
        sum(recovered) as recovered,
        min({ 'file': input_file, 'line': input_line }) as first_row,
    from weekly_recoveries
    where tag_week is not null
    group by all
)

select {{ finding('error', 'weekly_tags_incomplete', 'carcass_weekly_tallies',
    "'Other rows of this season give tagged. Write 0 here if none were.'", 'tagged') }}
from weekly_tallies
qualify tagged is null and count(tagged) over (partition by population, year) > 0

union all

select {{ finding('error', 'recovery_before_tagging', 'carcass_weekly_recoveries',
    "format('Tags of week {} cannot be recovered in week {}.', tag_week, recovery_week)",
    'recovery_week', 'recovery_week') }}
from weekly_recoveries
where recovery_week < tag_week and recovered > 0

union all

select {{ finding('error', 'more_recovered_than_tagged', 'carcass_weekly_recoveries',
    "format('{} tags of week {} are recovered, but carcass_weekly_tallies has {} tagged.', "
    ~ "recovered, week, coalesce(tagged, 0))", 'recovered', 'recovered',
    file='first_row.file', line='first_row.line') }}
from recoveries_by_tag_week as cells
semi join seasons_with_tags using (population, year)
left join tags_by_week using (population, year, week)
where cells.recovered > coalesce(tags_by_week.tagged, 0)

union all

select {{ finding('error', 'recovery_in_missed_week', 'carcass_weekly_recoveries',
    "format('Week {} has recoveries but no row in carcass_weekly_tallies. Add one, with 0 "
    ~ "captured if there were none.', recovery_week)", 'recovery_week', 'recovery_week') }}
from weekly_recoveries as cells
semi join tags_by_week using (population, year)
anti join tags_by_week as surveyed
    on
        cells.population = surveyed.population
        and cells.year = surveyed.year
        and cells.recovery_week = surveyed.week
where cells.recovered > 0

union all

select {{ finding('warning', 'recoveries_without_carcasses', 'carcass_weekly_recoveries',
    "format('{} {} has no tags in carcass_weekly_tallies, so no estimate uses these rows.', "
    ~ "population, year)", line='min(input_line)') }}
from weekly_recoveries
anti join seasons_with_tags using (population, year)
group by population, year, weekly_recoveries.input_file

union all

select {{ finding('warning', 'weeks_restart', 'carcass_weekly_tallies',
    "format('Week {} is taken to come months before the rest. Past New Year, keep counting: 53, "
    ~ "54 and so on.', min(week))", 'week', 'min(week)',
    file='arg_min(input_file, week)', line='arg_min(input_line, week)') }}
from weekly_tallies
group by population, year
having min(week) <= 4 and max(week) >= 49 and count_if(week between 20 and 30) = 0

union all

select {{ finding('warning', 'carcasses_subsampled', 'carcass_subsampling',
    "format('Crews handled only some of the carcasses in week {}. Only carcass_open allows for the "
    ~ "rest, so the other estimates may run low.', "
    ~ "string_agg(format('{} (1 in {:g})', week, handled_one_in), ', ' order by week))",
    'handled_one_in', file='min(input_file)', line='min(input_line)') }}
from {{ ref('carcass_subsampling') }}
where handled_one_in > 1
group by population, year
