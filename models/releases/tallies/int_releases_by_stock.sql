with

stock_hatcheries as (
    select *, {{ plain_location('hatchery') }} as plain_hatchery
    from {{ ref('stock_hatcheries') }}
),

releases as (
    select
        *,
        unnest(list_distinct([hatchery_code, {{ plain_location('hatchery') }}])) as plain_hatchery,
    from {{ ref('tag_releases') }}
    where is_hatchery_release
)

select
    stock_hatcheries.stock as population,
    releases.release_id,
    releases.brood_year,
    -- Fish whose clip is unknown say nothing of the clip rate.
    releases.released
    - if(stock_hatcheries.mark = 'adipose_clip', releases.clip_unknown, 0) as released,
    case stock_hatcheries.mark
        when 'adipose_clip' then releases.clipped
        when 'otolith' then releases.otolith_marked
        when 'tag' then releases.tagged
    end as marked,
    stock_hatcheries.input_file,
    stock_hatcheries.input_line,
from stock_hatcheries
inner join releases
    on
        stock_hatcheries.plain_hatchery = releases.plain_hatchery
        and coalesce(stock_hatcheries.species = releases.species, true)
        and (stock_hatcheries.run is null or stock_hatcheries.run = releases.run)
