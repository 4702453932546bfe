with

rmis_releases as (
    select * from {{ ref('rmis_releases') }}
),

counted as (
    select
        {{ repaired_tag_code('tag_code_or_release_id') }} as release_id,
        release_agency,
        coalesce(hatchery_location_name, hatchery_location_code, 'unknown') as hatchery,
        {{ plain_location('hatchery_location_code') }} as hatchery_code,
        species,
        run,
        brood_year,
        {{ partial_date(rmis_date_text('first_release_date')) }} as first_release_date,
        {{ partial_date(rmis_date_text('last_release_date')) }} as last_release_date,
        upper(rearing_type) as rearing_type,
        coalesce(upper(study_integrity) = 'D', false) as is_destroyed,
        {{ released_fish() }} as released,
        {{ released_fish(groups=['cwt']) }} as tagged,
        {{ released_fish('5...', groups=['cwt']) }} as tagged_and_clipped,
        {{ released_fish('5...') }} as clipped,
        {{ released_fish('[^05]...') }} as clip_unknown,
        {{ released_fish('.5..') }} as otolith_marked,
        coalesce(record_code = 'T', not starts_with(tag_code_or_release_id, '!')) as has_code,
        input_file,
        input_line,
    from rmis_releases
)

select
    release_id,
    if(has_code, release_id, null) as tag_code,
    * exclude (release_id, has_code, input_file, input_line),
    released / nullif(tagged, 0) as production_multiplier,
    released / nullif(tagged_and_clipped, 0) as clipped_production_multiplier,
    has_code and tagged > 0 as is_represented,
    not is_destroyed and coalesce(rearing_type, 'H') <> 'W' as is_hatchery_release,
    input_file,
    input_line,
from counted
-- Two spellings of one code are an error, which the checks report.
qualify row_number() over (partition by release_id order by input_file, input_line) = 1
order by release_id
