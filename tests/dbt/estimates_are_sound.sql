-- One row per estimate that breaks a rule which every method must keep.
with

estimates as (
    select * from {{ ref('estimates') }}
),

judged as (
    select
        *,
        case
            when list_count([population, quantity, method, source, origin, sex, age]) < 7
                then 'a key is null'
            when year is null
                then 'the year is null'
            when count(*) over same_figure > 1
                then 'the key is repeated'
            when count_if(is_preferred) over same_split <> 1
                then 'not exactly one row is preferred'
            when estimate is null and caution is null
                then 'a null estimate has no reason'
            when not (isfinite(estimate) and isfinite(se))
                then 'the estimate or its standard error is not finite'
            when isnan(lower_95) or isnan(upper_95)
                then 'a limit is not a number'
            when least(estimate, se, lower_95) < 0
                then 'a number is negative'
            when lower_95 > estimate * (1 + 1e-9) or upper_95 < estimate * (1 - 1e-9)
                then 'the limits do not bracket the estimate'
        end as broken_rule,
    from estimates
    window
        same_figure as (partition by population, year, quantity, method, source, origin, sex, age),
        same_split as (partition by population, year, quantity, origin, sex, age)
)

select * from judged
where broken_rule is not null
