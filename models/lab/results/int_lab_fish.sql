{# A marker that contradicts the crews more often than this is itself in doubt. #}
{% set most_share_contradicted = 0.3 %}

with

samples as (
    select * from {{ ref('int_lab_samples') }}
),

-- Two markers that disagree give no sex.
sexes as (
    select
        group_name,
        sample_id,
        min(locus) as sex_marker,
        min(sex) as marker_sex,
    from {{ fit_rows('int_lab_fits', 'sexes', 'group_name') }}
    group by all
    having count(distinct sex) = 1
),

miscoded as (
    select distinct
        group_name,
        sample_id,
    from {{ fit_rows('int_lab_fits', 'fish', 'group_name') }}
    where left_out = 'fish'
)

select
    samples.*,
    sexes.sex_marker,
    sexes.marker_sex,
    count(*) filter (where samples.sex != sexes.marker_sex) over own_group
    <= greatest(
        2,
        {{ most_share_contradicted }} * count(samples.sex || sexes.marker_sex) over own_group
    ) as is_marker_trusted,
    miscoded.sample_id is not null as is_miscoded,
from samples
left join sexes using (group_name, sample_id)
left join miscoded using (group_name, sample_id)
window own_group as (partition by samples.group_name)
