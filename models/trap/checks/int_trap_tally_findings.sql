with

periods as (
    select
        *,
        max(ended_at) over earlier as busy_until,
        arg_max(period_id, ended_at) over earlier as busy_with,
        median(started_at) over (partition by population, year) as mid_season,
        row_number() over (partition by population, year order by started_at) as position,
    from {{ ref('trap_periods') }}
    window earlier as (
        partition by population, year, trap order by started_at, period_id
        rows between unbounded preceding and 1 preceding
    )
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
),

weekly_rows as (
    select
        'trap_tallies' as table_name,
        columns(['population', 'year', 'week', 'origin', 'input_file', 'input_line']),
        caught as fish,
    from tallies
    union all
    select
        'reported_outmigrants' as table_name,
        columns(['population', 'year', 'week', 'origin', 'input_file', 'input_line']),
        outmigrants as fish,
    from {{ ref('reported_outmigrants') }}
),

possible_totals as (
    select * from weekly_rows
    window same_week as (partition by table_name, population, year, week)
    qualify
        origin is null and fish > 0
        and fish = sum(fish) filter (origin is not null) over same_week
        and count(origin) over same_week = 2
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

{% for table in ['trap_tallies', 'reported_outmigrants'] %}
    select
        {{ finding('warning', 'total_counted_as_fish', table, "format(
            'This row has no origin and equals the other two of week {} together. It is added to '
            || 'them; delete it if it is their total.', week
        )", 'origin') }},
    from possible_totals
    where table_name = '{{ table }}'
    {{ 'union all' if not loop.last }}
{% endfor %}
