with

printed_figures as (
    select * from {{ ref('printed_figures') }}
),

estimates as (
    select * from {{ ref('estimates') }}
),

other_figures as (
    {{ union_models([
        'int_carcass_figures',
        'int_genetics_figures',
        'int_redd_figures',
        'int_tags_figures',
    ]) }}
),

our_figures as (
    select
        population,
        year,
        quantity,
        method,
        source,
        origin,
        sex,
        age,
        unnest(['estimate', 'se', 'variance', 'cv', 'lower_95', 'upper_95']) as statistic,
        unnest([estimate, se, se * se, cv, lower_95, upper_95]) as value,
    from estimates
    union all by name
    select * from other_figures
),

compared as (
    select
        printed_figures.*,
        our_figures.value as ours,
        our_figures.value - printed_figures.printed as difference,
        -- The slack keeps a value that lies on a rounding boundary from failing by float error.
        abs(difference) <= printed_figures.rounded_to * 0.500001 as is_equal,
        case
            when ours is null then 'not_computed'
            when not is_equal then 'different'
            when printed_figures.restates is not null or method = 'reported' then 'restated'
            else 'reproduced'
        end as outcome,
    from printed_figures
    left join our_figures
        using (population, year, quantity, method, source, origin, sex, age, statistic)
)

select
    study,
    reference,
    population,
    year,
    quantity,
    method,
    source,
    origin,
    sex,
    age,
    statistic,
    printed,
    ours,
    difference,
    if(outcome = 'restated', null, is_equal) as is_reproduced,
    case
        when outcome = 'reproduced' then null
        when outcome = 'restated'
            then format(
                'Ours matches, but is only arithmetic on what was typed in: {}.',
                coalesce(restates, 'a reported estimate')
            )
        when reason is not null then reason
        when ours is null then 'No reason is recorded for why ours is missing.'
        else 'No reason is recorded for this difference.'
    end as reason,
    outcome,
from compared
order by study, input_file, input_line
