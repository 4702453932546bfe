with

counts as (

    select
        population,
        year,
        site,
        started_at::date as day,
        hour(started_at) as hour,
        count as fish,
        if(count is null, 0, coalesce(minutes_counted, 1440)) as minutes,
    from {{ ref('passage_counts') }}

),

placed as (

    select
        *,
        max(minutes) over (partition by population, year, site, day) between 1e-9 and 60
            as is_by_the_hour,
    from counts

),

hours as (

    select
        population,
        year,
        site,
        day,
        hour,
        hour // (24 // {{ setting('live.shifts_a_day', 'integer') }}) + 1 as shift,
        sum(minutes) as minutes,
        sum(fish) as fish,
    from placed
    where is_by_the_hour and minutes > 0
    group by population, year, site, day, hour

),

stepped as (

    select
        *,
        hour - lag(hour) over same_shift as hours_apart,
        fish / minutes - lag(fish / minutes) over same_shift as rate_step,
    from hours
    window same_shift as (partition by population, year, site, day, shift order by hour)

),

-- Two counts are neighbours if no count of the site's usual schedule was missed between them.
paired as (

    select
        *,
        hours_apart <= quantile_disc(hours_apart, 0.5) over (partition by population, year, site)
            as has_neighbour,
    from stepped

)

select
    population,
    year,
    site,
    day,
    shift,
    list(hour order by hour) as hours,
    sum(minutes) as minutes,
    sum(fish)::bigint as fish,
    sum(if(has_neighbour, rate_step ^ 2, 0) order by hour) as squared_steps,
from paired
group by all
union all by name
select
    population,
    year,
    site,
    day,
    sum(minutes) as minutes,
    sum(fish)::bigint as fish,
from placed
where not is_by_the_hour
group by all
