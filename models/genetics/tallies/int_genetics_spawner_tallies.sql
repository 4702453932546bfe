with

counts as (
    select * from {{ ref('int_genetics_counts') }}
),

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

spawner_offspring as (
    select * from {{ ref('spawner_offspring') }}
),

tallies as (
    select * from {{ ref('gmr_spawner_tallies') }}
),

sources as (
    select
        population,
        year,
        source,
    from counts
    union
    select
        population,
        year,
        tallies.source,
    from tallies
    anti join counts using (population, year)
),

-- Offspring are null for a source that has totals and no pedigree.
from_fish as (
    select
        population,
        year,
        source,
        samples.origin,
        samples.sex,
        samples.age::varchar as age,
        count(*) as marks,
        sum(spawner_offspring.offspring)::bigint as offspring,
        sum(spawner_offspring.offspring::double ** 2) as squared_offspring,
        list(spawner_offspring.offspring order by spawner_offspring.offspring)
            as offspring_per_mark,
        'fish' as basis,
    from sources
    inner join samples using (population, year)
    left join spawner_offspring using (population, year, source, sample_id)
    where samples.is_mark
    group by all
),

-- A source without a tally of its own has the same marks as another, but not its offspring.
from_tallies as (
    select
        population,
        year,
        sources.source,
        tallies.origin,
        tallies.sex,
        tallies.age::varchar as age,
        tallies.marks::bigint as marks,
        if(tallies.source = sources.source, tallies.offspring::bigint, null) as offspring,
        'season_tally' as basis,
    from sources
    inner join tallies using (population, year)
    anti join from_fish using (population, year)
    qualify rank() over (
        partition by population, year, sources.source
        order by tallies.source = sources.source desc, tallies.source asc
    ) = 1
)

select * from from_fish
union all by name
select * from from_tallies
