with

sightings as (

    select
        * replace (
            if(
                {{ setting('redd.ids_hold_for', 'varchar') }} = 'day',
                surveyed_on || ' ' || redd_id,
                redd_id
            ) as redd_id
        ),
    from {{ ref('redds') }}

),

-- Crews may number each reach from 1, so a redd is an id within a reach. A sighting with no reach
-- takes the one that the redd's other sightings give.
located as (

    select
        * exclude (reach),
        if(
            redd_id is null,
            reach,
            coalesce(reach, min(reach) over (partition by population, year, redd_id))
        ) as reach,
    from sightings

),

numbered as (

    select
        *,
        row_number() over (
            partition by population, year, reach, redd_id order by surveyed_on
        ) as sighting,
    from located

)

select
    population,
    year,
    reach,
    surveyed_on,
    cast(sum(if(redd_id is null or sighting = 1, count, 0)) as bigint) as new_redds,
    count(*) filter (redd_id is not null and sighting > 1) as repeat_sightings,
from numbered
group by all
order by all
