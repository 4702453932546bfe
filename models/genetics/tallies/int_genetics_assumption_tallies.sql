with

counts as (
    select * from {{ ref('int_genetics_counts') }}
),

weekly_counts as (
    select * from {{ ref('gmr_weekly_counts') }}
),

genotyping_success as (
    select * from {{ ref('genotyping_success') }}
),

pedigree as (
    select * from {{ ref('pedigree') }}
    where is_counted
),

juvenile_lengths as (
    select * from {{ ref('juvenile_lengths') }}
),

-- Recaptures among captures. Weeks that name no source serve a source that has none of its own.
by_week as (
    select
        population,
        year,
        counts.source,
        'week' as factor,
        concat_ws(' ', weekly_counts.starts_on, weekly_counts.week) as level,
        weekly_counts.recaptures as successes,
        weekly_counts.captures as trials,
    from counts
    inner join weekly_counts using (population, year)
    where
        weekly_counts.source in (counts.source, 'input')
        and weekly_counts.week is not null
        and weekly_counts.recaptures <= weekly_counts.captures
    qualify rank() over (
        partition by population, year, counts.source order by weekly_counts.source = 'input'
    ) = 1
),

-- Genotyped spawners among those analysed.
by_spawner_group as (
    select
        population,
        year,
        counts.source,
        genotyping_success.factor,
        genotyping_success.level,
        genotyping_success.genotyped as successes,
        genotyping_success.analysed as trials,
    from counts
    inner join genotyping_success using (population, year)
    where genotyping_success.role = 'spawner' and genotyping_success.level is not null
),

-- Juveniles with a marked parent, among all juveniles.
by_age_class as (
    select
        pedigree.population,
        pedigree.year,
        pedigree.source,
        'age_class' as factor,
        if(juvenile_lengths.age_class = 'doubtful', 'doubtful', 'other') as level,
        count(*) filter (where pedigree.recaptures > 0) as successes,
        count(*) as trials,
    from pedigree
    inner join juvenile_lengths on pedigree.offspring_id = juvenile_lengths.sample_id
    group by all
),

links as (
    select
        population,
        year,
        source,
        unnest([parent_1_id, parent_2_id]) as parent_id,
        unnest([parent_1_role, parent_2_role]) as parent_role,
    from pedigree
),

parents as (
    select
        *,
        count(*) as offspring,
    from links
    where parent_role in ('spawner', 'unsampled')
    group by all
),

-- Marks among the parents that have each number of offspring.
by_family_size as (
    select
        population,
        year,
        source,
        'family_size' as factor,
        offspring::varchar as level,
        count(*) filter (where parent_role = 'spawner') as successes,
        count(*) as trials,
    from parents
    group by all
)

select * from by_week
union all
select * from by_spawner_group
union all
select * from by_age_class
union all
select * from by_family_size
