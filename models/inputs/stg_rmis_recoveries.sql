with

rmis_recoveries as (
    select
        *,
        {{ rmis_date_text('recovery_date') }} as date_text,
        {{ partial_date('date_text') }} as iso_date,
        coalesce(iso_date, cast(run_year as varchar)) as known_date,
    from {{ ref('rmis_recoveries') }}
)

select
    reporting_agency,
    run_year as year,
    recovery_id,
    iso_date as recovery_date,
    cast(left(known_date || '-01-01', 10) as date) as earliest_on,
    if(
        length(known_date) = 10,
        earliest_on,
        last_day(cast(left(known_date || '-12', 7) || '-01' as date))
    ) as latest_on,
    fishery as rmis_fishery,
    {{ plain_location('recovery_location_code') }} as rmis_location,
    upper(detection_method) as detection_method,
    tag_status,
    if(tag_status = 1, {{ repaired_tag_code('tag_code') }}, null) as tag_code,
    catch_sample_id,
    sample_type,
    -- Zero is an expansion for sample type 5 alone. Elsewhere it stands for "not given".
    if(sample_type = 5, 0, nullif(number_cwt_estimated, 0)) as reported_expansion,
    input_file,
    input_line,
from rmis_recoveries
