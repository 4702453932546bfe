-- One row per population, year, source and statistical week. Rows of fish win over weekly tallies.
with

pedigree as (
    select * from {{ ref('pedigree') }}
),

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

tallies as (
    select * from {{ ref('gmr_weekly_tallies') }}
),

statistical_weeks as (
    select * from {{ ref('statistical_weeks') }}
),

sources as (
    select distinct
        population,
        year,
        source,
    from pedigree
),

from_fish as (
    select
        sources.population,
        sources.year,
        sources.source,
        samples.week,
        samples.week_starts_on as starts_on,
        samples.week_ends_on as ends_on,
        count(*) as collected,
        count(pedigree.offspring_id) as genotyped,
        count(*) filter (where pedigree.exclusion_reason = 'yearling') as yearlings,
        count(*) filter (
            where pedigree.exclusion_reason = 'hatchery_juvenile'
        ) as hatchery_juveniles,
        count(*) filter (where pedigree.is_counted) as juveniles,
        sum(if(pedigree.is_counted, pedigree.recaptures, 0)) as recaptures,
        'fish' as basis,
    from sources
    inner join samples on sources.population = samples.population and sources.year = samples.year
    left join pedigree
        on sources.source = pedigree.source and samples.sample_id = pedigree.offspring_id
    where samples.role = 'juvenile'
    group by all
),

-- An empty cell is zero in a column that the season fills in anywhere, and otherwise unknown.
from_tallies as (
    select
        population,
        year,
        tallies.source,
        week,
        statistical_weeks.starts_on,
        statistical_weeks.ends_on,
        {% for name in [
            'collected', 'genotyped', 'yearlings', 'hatchery_juveniles', 'juveniles', 'recaptures'
        ] %}
            coalesce(tallies.{{ name }}, 0 * max(tallies.{{ name }}) over season) as {{ name }},
        {% endfor %}
        'weekly_tallies' as basis,
    from tallies
    left join statistical_weeks using (population, year, week)
    where
        not exists (
            select 1 from sources
            where
                sources.population = tallies.population and sources.year = tallies.year
                and tallies.source in (sources.source, 'input')
        )
    window season as (partition by population, year, tallies.source)
),

weeks as (
    select * from from_fish
    union all by name
    select * from from_tallies
)

select
    population,
    year,
    source,
    week,
    starts_on,
    ends_on,
    collected::bigint as collected,
    genotyped::bigint as genotyped,
    yearlings::bigint as yearlings,
    hatchery_juveniles::bigint as hatchery_juveniles,
    juveniles::bigint as juveniles,
    2 * juveniles::bigint as captures,
    recaptures::bigint as recaptures,
    basis,
from weeks
order by population, year, source, starts_on, week
