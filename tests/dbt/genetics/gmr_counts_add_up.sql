-- Counts from rows of fish equal their sums over weeks and over marks, and no sample is lost.
with

counts as (
    select * from {{ ref('gmr_counts') }}
    where basis = 'fish'
),

weeks as (
    select
        population,
        year,
        source,
        sum(juveniles) as juveniles,
        sum(recaptures) as recaptures,
    from {{ ref('gmr_weekly_counts') }}
    where basis = 'fish'
    group by all
),

families as (
    select
        population,
        year,
        source,
        count(*) as marks,
        sum(offspring) as recaptures,
        count_if(offspring > 0) as unique_recaptures,
    from {{ ref('spawner_offspring') }}
    group by all
),

kept as (
    select
        counts.population,
        counts.year,
        counts.source,
        count(*) as samples,
    from counts
    inner join {{ ref('genetic_samples') }} as samples using (population, year)
    anti join {{ ref('excluded_samples') }} as excluded
        on
            samples.sample_id = excluded.sample_id
            and coalesce(excluded.source, counts.source) = counts.source
    where samples.role != 'broodstock'
    group by all
)

select counts.*
from counts
left join weeks using (population, year, source)
left join families using (population, year, source)
left join kept using (population, year, source)
where
    counts.juveniles != coalesce(weeks.juveniles, 0)
    or counts.recaptures != coalesce(weeks.recaptures, 0)
    or counts.recaptures != coalesce(families.recaptures, 0)
    or counts.unique_recaptures != coalesce(families.unique_recaptures, 0)
    or counts.marks != families.marks
    or counts.marks + counts.juveniles != coalesce(kept.samples, 0)
