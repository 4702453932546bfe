with

recoveries as (
    select * from {{ ref('int_tags_mapped_recoveries') }}
),

catch_samples as (
    select * from {{ ref('stg_rmis_catch_samples') }}
    where not is_id_repeated
),

-- An area that is one hatchery rack, trap or the like may have its own count of fish examined.
areas_of_one_kind as (
    select
        terminal_area,
        true as is_of_one_kind,
    from {{ ref('recovery_areas') }}
    group by terminal_area
    having bool_and(rmis_fishery is not null) and count(distinct rmis_fishery) = 1
),

terminal_escapements as (
    select * from {{ ref('terminal_escapements') }}
),

carcass_samples as (
    select * from {{ ref('int_carcass_samples') }}
),

spawners as (
    select * from {{ ref('int_chosen_spawners') }}
),

carcass_surveys as (
    select
        population as terminal_area,
        year,
        spawners.estimate / nullif(carcass_samples.examined_for_clips, 0) as expansion,
        spawners.se / nullif(spawners.estimate, 0) as cv,
        carcass_samples.ad_clipped / nullif(carcass_samples.snouts_taken, 0)
        * carcass_samples.cwts_found / nullif(carcass_samples.cwts_read, 0) as unread_tag_factor,
    from carcass_samples
    inner join spawners using (population, year)
),

with_samples as (
    select
        recoveries.*,
        if(
            coalesce(recoveries.sample_type = catch_samples.sample_type, true),
            coalesce(catch_samples.reported_expansion, catch_samples.computed_expansion),
            null
        ) as sample_expansion,
        catch_samples.unread_tag_factor,
        -- Carcasses are a sample of the spawning ground alone, which is RMIS fishery 54.
        coalesce(recoveries.rmis_fishery = 54, true) as is_on_ground,
        (is_on_ground or recoveries.rmis_fishery between 50 and 59 and areas.is_of_one_kind is true)
        and coalesce(recoveries.sample_type in (1, 4), true) as is_escapement,
    from recoveries
    left join areas_of_one_kind as areas using (terminal_area)
    left join catch_samples using (reporting_agency, year, catch_sample_id)
),

-- Unread tags never have an expansion, so the tags read count here whether they have one or not.
tag_statuses as (
    select
        terminal_area,
        year,
        {{ unread_tag_factor(
            'count_if(tag_status = 1)',
            'count_if(tag_status in (3, 4, 7))',
            'count_if(tag_status in (2, 9))',
            'count_if(tag_status = 8)',
        ) }} as unread_tag_factor,
    from with_samples
    where is_escapement
    group by terminal_area, year
),

with_escapements as (
    select
        with_samples.*,
        if(
            with_samples.is_escapement,
            coalesce(
                terminal_escapements.escapement / terminal_escapements.carcasses_examined,
                if(with_samples.is_on_ground, carcass_surveys.expansion, null)
            ) * coalesce(
                with_samples.unread_tag_factor,
                carcass_surveys.unread_tag_factor,
                tag_statuses.unread_tag_factor
            ),
            null
        ) as escapement_expansion,
        if(
            terminal_escapements.escapement is null,
            carcass_surveys.cv,
            sqrt(terminal_escapements.escapement_variance) / terminal_escapements.escapement
        ) as escapement_cv,
    from with_samples
    left join terminal_escapements using (terminal_area, year)
    left join carcass_surveys using (terminal_area, year)
    left join tag_statuses using (terminal_area, year)
)

select
    reporting_agency,
    year,
    recovery_id,
    recovery_date,
    rmis_fishery,
    rmis_location,
    fishery,
    terminal_area,
    sample_type,
    tag_status,
    tag_code,
    hatchery,
    brood_year,
    age,
    -- A tag that was not read is already in the expansions of those that were.
    if(
        tag_status = 1,
        coalesce(
            reported_expansion, sample_expansion, escapement_expansion, if(sample_type = 7, 1, null)
        ),
        null
    ) as expansion,
    case
        when expansion is null then null
        when reported_expansion is not null then 'reported'
        when sample_expansion is not null then 'catch_sample'
        when sample_type = 7 then 'pass_through'
        else 'escapement'
    end as expansion_basis,
    if(expansion_basis = 'escapement', escapement_cv, null) as escapement_cv,
    production_multiplier,
    expansion * if(rearing_type = 'W', 0, production_multiplier) as hatchery_fish,
    input_file,
    input_line,
from with_escapements
order by input_file, input_line
