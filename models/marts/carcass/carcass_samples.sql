-- One row per population and year: the counts behind the jack, sex, spawning and hatchery shares.
select
    population,
    year,
    jack_max_length_mm,
    measured::bigint as measured,
    jacks::bigint as jacks,
    is_sex_of_adults,
    females::bigint as females,
    males::bigint as males,
    females / nullif(males, 0) as females_per_male,
    fully_spawned::bigint as fully_spawned,
    partly_spawned::bigint as partly_spawned,
    unspawned::bigint as unspawned,
    examined_for_clips::bigint as examined_for_clips,
    ad_clipped::bigint as ad_clipped,
    snouts_taken::bigint as snouts_taken,
    cwts_found::bigint as cwts_found,
    cwts_read::bigint as cwts_read,
    hatchery_clip_rate,
from {{ ref('int_carcass_samples') }}
order by population, year
