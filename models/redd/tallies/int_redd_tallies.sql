with

surveys as (

    select * from {{ ref('redd_survey_counts') }}

),

flights as (

    select * from {{ ref('aerial_redd_counts') }}

),

barriers as (

    select * from {{ ref('barrier_counts') }}

),

reaches as (

    select * from {{ ref('reaches') }}
    where is_above_trap is not null

),

counts as (

    select * from surveys
    union all by name
    select * from flights
    union all by name
    select * from barriers

),

tallied as (

    select
        population,
        year,
        reach,
        count(new_redds) as ground_surveys,
        sum(new_redds) as ground_redds,
        count(visible_redds) as flights,
        sum(fish_passed) as fish_passed,
    from counts
    group by all

)

select
    tallied.*,
    reaches.is_above_trap,
    tallied.population in (select placed.population from reaches as placed) as is_trap_placed,
from tallied
left join reaches using (population, reach)
