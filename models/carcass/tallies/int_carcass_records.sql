-- A view, as a copy of a million rows takes longer to write than all its readers take.
{{ config(materialized=salmonrun.view_if_possible()) }}

with

carcasses as (
    select * from {{ portable_ref('carcasses') }}
),

seasons as (
    select * from {{ portable_ref('carcass_seasons') }}
),

tidied as (
    select
        * replace (
            nullif(spawn_status, 'undetermined') as spawn_status,
            is_chopped or tag_id is null as is_chopped,
            case
                when cwt_code is not null then 'read'
                when is_ad_clipped then coalesce(cwt_status, 'no_snout')
            end as cwt_status
        ),
        {{ carcass_week() }} as week,
        coalesce(condition != 'rotten', true) as is_sampled,
    from carcasses
)

select
    tidied.*,
    case
        when tidied.fork_length_mm <= seasons.jack_max_length_mm then 'jack'
        when tidied.fork_length_mm > seasons.jack_max_length_mm then 'adult'
    end as size_class,
    tidied.is_sampled and tidied.is_ad_clipped is not null as is_examined_for_clip,
from tidied
left join seasons using (population, year)
