with

double_tagged as (
    select
        population,
        year,
        count(*) filter (sightings.tags_found = 2) as with_both,
        count(*) filter (sightings.tags_found = 1) as with_one,
    from {{ ref('carcass_sightings') }} as sightings
    inner join {{ ref('int_carcass_records') }} as records using (population, year, tag_id)
    where
        records.tags_applied = 2
        and sightings.is_first_recovery
        and sightings.is_resighting
        and sightings.tags_found is not null
    group by all
),

stated as (
    select * from {{ ref('carcass_seasons') }}
    where tag_loss_rate is not null
)

select
    population,
    year,
    double_tagged.with_both,
    double_tagged.with_one,
    stated.tag_loss_rate,
    stated.tag_loss_se,
from double_tagged
full join stated using (population, year)
