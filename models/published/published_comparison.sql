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
        abs(difference) <= printed_figures.rounded_to * 0.500001 as is_reproduced,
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
    is_reproduced,
    case
        when is_reproduced then null
        when reason is not null then reason
        when ours is null then 'No reason is recorded for why ours is missing.'
        else 'No reason is recorded for this difference.'
    end as reason,
from compared
order by study, input_file, input_line
