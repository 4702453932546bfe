with

carcass_codes as (
    select
        population,
        year,
        {{ repaired_tag_code('cwt_code') }} as tag_code,
        cast(sum(count) as bigint) as tags_read,
        min(input_file) as input_file,
        arg_min(input_line, (input_file, input_line)) as input_line,
    from {{ ref('int_carcass_records') }}
    where is_examined_for_clip and is_ad_clipped and cwt_status = 'read' and cwt_code is not null
    group by all
    having tags_read > 0
),

carcass_samples as (
    select * from {{ ref('int_carcass_samples') }}
),

releases as (
    select * from {{ ref('tag_releases') }}
),

unrepresented as (
    select
        hatchery,
        species,
        brood_year,
        sum(released) as unrepresented,
    from releases
    where is_hatchery_release and (not is_represented or tagged_and_clipped = 0)
    group by all
)

select
    carcass_codes.*,
    releases.hatchery,
    releases.brood_year,
    releases.rearing_type,
    -- Snouts are taken from clipped fish, so only the clipped tags can stand for the release.
    releases.clipped_production_multiplier as production_multiplier,
    cast(coalesce(unrepresented.unrepresented, 0) as bigint) as unrepresented,
    carcass_samples.examined_for_clips,
    carcass_samples.ad_clipped,
    carcass_samples.snouts_taken,
    carcass_samples.cwts_found,
from carcass_codes
inner join carcass_samples using (population, year)
left join releases on carcass_codes.tag_code = releases.tag_code
left join unrepresented
    on
        releases.hatchery = unrepresented.hatchery
        and releases.brood_year = unrepresented.brood_year
        and releases.species is not distinct from unrepresented.species
