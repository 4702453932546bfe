with

hatchery_releases as (
    select * from {{ ref('tag_releases') }}
    where is_hatchery_release
),

summed as (
    select
        hatchery,
        species,
        run,
        brood_year,
        cast(sum(released) as bigint) as released,
        cast(sum(tagged) as bigint) as tagged,
        cast(sum(clipped) as bigint) as clipped,
        cast(sum(clip_unknown) as bigint) as clip_unknown,
        cast(sum(if(is_represented, 0, released)) as bigint) as unrepresented,
    from hatchery_releases
    group by all
)

select
    *,
    tagged / nullif(released, 0) as tag_rate,
    clipped / nullif(released - clip_unknown, 0) as clip_rate,
from summed
order by hatchery, species, run, brood_year
