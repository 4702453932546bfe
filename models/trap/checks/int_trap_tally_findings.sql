with

periods as (
    select * from {{ ref('trap_periods') }}
),

catches as (
    select * from {{ ref('trap_catches') }}
),

tallies as (
    select
        *,
        min(hours_fished) over (partition by population, year, week) as fewest_hours,
    from {{ ref('trap_tallies') }}
),

weeks as (
    select * from {{ ref('int_trap_weeks') }}
),

listed_catches as (
    select
        population,
        year,
        coalesce(sum(catches.count) filter (catches.trial_id is null), 0) as caught,
    from periods
    left join catches using (population, year, period_id)
    group by all
),

tallied_catches as (
    select
        population,
        year,
        sum(caught) as caught,
        arg_min(input_file, input_line) as input_file,
        min(input_line) as input_line,
    from tallies
    group by all
)

select
    {{ finding('error', 'impossible_hours_fished', 'trap_tallies', "format(
        'Week {} has {} hours fished, but {}.', week, hours_fished,
        case
            when hours_fished > weeks.hours then format('lasts only {} hours', weeks.hours)
            when hours_fished > fewest_hours then format('{} in another row', fewest_hours)
            else format('{:,} fish caught', caught)
        end
    )", 'hours_fished', 'hours_fished') }},
from tallies
inner join weeks using (population, year, week)
where
    weeks.basis = 'tallies' and not weeks.is_tail
    and (
        tallies.hours_fished > least(weeks.hours, tallies.fewest_hours)
        or (tallies.hours_fished = 0 and tallies.caught > 0)
    )

union all

select
    {{ finding('warning', 'catch_tallies_disagree', 'trap_tallies', "format(
        'The weekly tallies add to {:,} fish, and trap_catches lists {:,}. The rows are used.',
        tallied_catches.caught, listed_catches.caught
    )", 'caught', 'tallied_catches.caught') }},
from tallied_catches
inner join listed_catches using (population, year)
where tallied_catches.caught != listed_catches.caught

union all

{% for column in ['migration_start_week', 'migration_end_week'] %}
    select
        {{ finding('warning', 'tail_too_long', 'trap_seasons', "format(
            'Week {} is over 25 weeks from that end of the trapping, so no tail is added.', "
            ~ column ~ ")", column, column, row='seasons') }},
    from {{ ref('trap_seasons') }} as seasons
    inner join weeks using (population, year)
    where weeks.basis != 'reported'
    group by all
    having not bool_or(weeks.week = seasons.{{ column }})
    {{ 'union all' if not loop.last }}
{% endfor %}

union all

select
    {{ finding('warning', 'empty_hours_fished', 'trap_tallies', "format(
        'Week {} has no hours_fished, and counts as fished in full. Other weeks that were say so. '
        || 'Delete the row if the trap did not fish.', week
    )", 'hours_fished') }},
from tallies
inner join weeks using (population, year, week)
where weeks.basis = 'tallies' and not weeks.is_tail
qualify
    tallies.fewest_hours is null
    and bool_or(tallies.hours_fished = weeks.hours) over (partition by population, year)
