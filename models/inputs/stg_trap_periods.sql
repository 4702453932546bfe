with

periods as (

    select * from {{ ref('trap_periods') }}

),

-- A visit with only an end time starts when that trap's last one ended.
started as (

    select
        * exclude (started_at),
        started_at is null as is_start_assumed,
        coalesce(
            started_at,
            lag(ended_at) over (partition by population, year, trap order by ended_at, period_id)
        ) as started_at,
        median(ended_at) over (partition by population, year) as mid_season,
    from periods

)

select
    * exclude (mid_season),
    -- A period that is not used may have any times, and has hours only where they make sense.
    coalesce(
        started_at < ended_at
        and (
            is_used
            or started_at > mid_season - interval 300 day
            and ended_at < mid_season + interval 300 day
        ),
        false
    ) as has_hours,
from started
