with

weeks as (
    select * from {{ ref('int_trap_weeks') }}
    where basis != 'reported' and not is_tail
),

flows as (
    select
        *,
        lag(flow) over by_date as flow_before,
        lead(flow) over by_date as flow_after,
        lead(measured_on) over by_date - lag(measured_on) over by_date as days_spanned,
        row_number() over by_date as position,
    from {{ ref('river_flows') }}
    window by_date as (partition by population order by measured_on)
)

select
    {{ finding('warning', 'flows_without_trap', 'river_flows', "format(
        '{} has flows and no trap catches, so its flows are not used. Check its spelling.',
        population
    )", 'population', 'population', year='null') }},
from flows
anti join weeks using (population)
where flows.position = 1

union all

select
    {{ finding('warning', 'flow_far_from_neighbours', 'river_flows', "format(
        'The flow on {} is {:g}, between days of {:g} and {:g}, and is used as given. If it is a '
        || 'slip or a code for no reading, correct it or delete the row.',
        measured_on, flow, flow_before, flow_after
    )", 'flow', 'flow', row='flows', year='weeks.year') }},
from flows
inner join weeks
    on
        flows.population = weeks.population
        and flows.measured_on between weeks.starts_on and weeks.ends_on
-- A flood rises fast, but does not drain away in a day.
where
    flows.days_spanned = 2
    and flows.flow > 0
    and least(flows.flow_before, flows.flow_after) > 0
    and (
        flows.flow > 8 * greatest(flows.flow_before, flows.flow_after)
        or 8 * flows.flow < least(flows.flow_before, flows.flow_after)
    )
