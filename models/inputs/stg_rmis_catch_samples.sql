with

rmis_catch_samples as (
    -- Two downloads that overlap hold the same stratum twice.
    select distinct on (columns(* exclude (input_file, input_line))) *
    from {{ ref('rmis_catch_samples') }}
    order by input_file, input_line
),

counted as (
    select
        *,
        cast(coalesce(number_recovered_decoded, 0) as bigint) as tags_read,
        list_sum([
            0, number_recovered_lost_cwts, number_recovered_unreadable, number_recovered_unresolved
        ]) as tags_unread,
        list_sum([0, number_recovered_no_cwts, number_recovered_pseudotags]) as without_tag,
        coalesce(number_recovered_not_processed, 0) as not_processed,
    from rmis_catch_samples
)

select
    reporting_agency,
    catch_year as year,
    catch_sample_id,
    sample_type,
    nullif(number_cwt_estimated, 0) as reported_expansion,
    {{ unread_tag_factor('tags_read', 'tags_unread', 'without_tag', 'not_processed') }}
        as unread_tag_factor,
    -- Voluntary and indirect samples are expanded in other ways.
    if(
        coalesce(sample_type, 1) in (1, 4, 7),
        nullif(number_caught, 0) / nullif(number_sampled, 0)
        * if(tags_unread + not_processed = 0, 1, unread_tag_factor),
        null
    ) as computed_expansion,
    count(*) over (partition by reporting_agency, catch_year, catch_sample_id) > 1
        as is_id_repeated,
    input_file,
    input_line,
from counted
