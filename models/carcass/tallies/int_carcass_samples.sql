with

records as (
    select * from {{ ref('int_carcass_records') }}
),

seasons as (
    select * from {{ ref('carcass_seasons') }}
),

sampled as (
    select * from records
    where is_sampled and count > 0
),

examined as (
    select * from sampled
    where is_examined_for_clip
),

-- Rows of fish win over tallies.
stated_clips as (
    select seasons.* from seasons
    anti join examined using (population, year)
),

weekly_tallies as (
    select * from {{ ref('int_carcass_weekly_tallies') }}
),

clips as (
    select
        population,
        year,
        sum(count) as examined_for_clips,
        sum(if(is_ad_clipped, count, 0)) as ad_clipped,
        sum(if(is_ad_clipped and cwt_status != 'no_snout', count, 0)) as snouts_taken,
        sum(if(is_ad_clipped and cwt_status in ('unreadable', 'read'), count, 0)) as cwts_found,
        sum(if(is_ad_clipped and cwt_status = 'read', count, 0)) as cwts_read,
    from examined
    group by all
    union all by name
    select
        population,
        year,
        examined_for_clips,
        ad_clipped,
        snouts_taken,
        cwts_found,
        cwts_read,
    from stated_clips
),

sizes as (
    select
        population,
        year,
        sum(if(size_class = 'jack', count, 0)) as jacks,
        sum(count) as measured,
    from sampled
    where size_class is not null
    group by all
),

sexed as (
    select
        population,
        year,
        sex,
        size_class,
        count,
    from sampled
    where sex is not null
    union all
    select
        population,
        year,
        sex,
        size_class,
        captured as count,
    from weekly_tallies
    where sex is not null
),

-- Among adults where jacks can be told apart, and else among all fish.
sexes as (
    select
        population,
        year,
        count(size_class) > 0 as is_sex_of_adults,
        if(
            is_sex_of_adults,
            sum(if(sex = 'female' and size_class = 'adult', count, 0)),
            sum(if(sex = 'female', count, 0))
        ) as females,
        if(is_sex_of_adults, sum(if(size_class = 'adult', count, 0)), sum(count)) - females
            as males,
    from sexed
    group by population, year
),

spawning as (
    select
        population,
        year,
        sum(if(spawn_status = 'spawned', count, 0)) as fully_spawned,
        sum(if(spawn_status = 'partly_spawned', count, 0)) as partly_spawned,
        sum(if(spawn_status = 'unspawned', count, 0)) as unspawned,
    from sampled
    where sex = 'female' and coalesce(size_class != 'jack', true) and spawn_status is not null
    group by all
),

stated as (
    select
        population,
        year,
        jack_max_length_mm,
        eggs_per_female,
        hatchery_clip_rate,
        scales_read,
        fully_spawned_females,
        partly_spawned_females,
    from seasons
)

select
    population,
    year,
    stated.* exclude (population, year),
    clips.* exclude (population, year),
    sizes.* exclude (population, year),
    sexes.* exclude (population, year),
    spawning.* exclude (population, year),
    -- A stated sum holds only for the sample that it was stated for.
    if(
        seasons.examined_for_clips = clips.examined_for_clips,
        seasons.expanded_hatchery_carcasses, null
    ) as expanded_hatchery_carcasses,
from stated
left join seasons using (population, year)
full join clips using (population, year)
full join sizes using (population, year)
full join sexes using (population, year)
full join spawning using (population, year)
