with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

pedigree as (
    select * from {{ ref('pedigree') }}
),

season_tallies as (
    select * from {{ ref('gmr_tallies') }}
),

weekly_tallies as (
    select * from {{ ref('gmr_weekly_tallies') }}
),

collections as (
    select * from {{ ref('gmr_collections') }}
),

parentage as (
    select * from {{ ref('parentage') }}
),

panels as (
    select * from {{ ref('int_genetics_panels') }}
),

links as (
    select * from {{ ref('int_pedigree_links') }}
),

sampled_marks as (
    select
        population,
        year,
        count_if(is_mark) as marks,
    from samples
    where role = 'spawner'
    group by all
),

collected_marks as (
    select
        population,
        year,
        sum(genotyped) as marks,
    from collections
    where
        role = 'spawner'
        and (is_above_trap or not {{ setting('genetics.exclude_below_trap', 'boolean') }})
    group by all
),

-- A source whose juveniles all fail the screens keeps its row, so that its estimate can say why.
sources as (
    select
        population,
        year,
        'salmonrun' as source,
    from samples
    where panel_loci is not null and {{ setting('genetics.infer_pedigree', 'boolean') }}
    union
    select
        samples.population,
        samples.year,
        parentage.source,
    from parentage
    inner join samples on parentage.offspring_id = samples.sample_id
    where samples.role = 'juvenile'
),

captures as (
    select
        population,
        year,
        source,
        unnest([parent_1_id, parent_2_id]) as parent_id,
        unnest([parent_1_role, parent_2_role]) as parent_role,
    from pedigree
    where is_counted
),

-- One unknown parent leaves the number of distinct parents unknown.
parents as (
    select
        population,
        year,
        source,
        if(count(parent_id) = count(*), count(distinct parent_id), null) as unique_parents,
        count(distinct parent_id) filter (where parent_role = 'spawner') as unique_recaptures,
    from captures
    group by all
),

-- A source that lists some juveniles with no sampled parent never saw those that it leaves out.
listed as (
    select
        population,
        year,
        source,
        offspring_id,
        bool_or(is_listed) as is_listed,
        bool_or(role != 'unsampled') is true as names_a_sample,
    from links
    group by all
),

from_fish as (
    select
        population,
        year,
        source,
        'fish' as basis,
        coalesce(any_value(sampled_marks.marks), 0) as marks,
        count(*) filter (where pedigree.is_counted) as juveniles,
        sum(if(pedigree.is_counted, pedigree.recaptures, 0)) as recaptures,
        any_value(parents.unique_parents) as unique_parents,
        coalesce(any_value(parents.unique_recaptures), 0) as unique_recaptures,
        count(*) filter (where pedigree.exclusion_reason = 'yearling') as yearlings,
        count(*) filter (
            where pedigree.exclusion_reason = 'hatchery_juvenile'
        ) as hatchery_juveniles,
        sum(if(not pedigree.is_counted, pedigree.recaptures, 0)) as excluded_recaptures,
        count(*) filter (where pedigree.is_counted and pedigree.recaptures = 0) as unassigned,
        count(*) filter (where pedigree.is_counted and not listed.is_listed) as unlisted,
        bool_or(listed.is_listed and not listed.names_a_sample) as lists_unassigned,
        source != 'salmonrun' or any_value(panels.reason_not_comparable) is null as is_comparable,
    from sources
    left join pedigree using (population, year, source)
    left join listed using (population, year, source, offspring_id)
    left join parents using (population, year, source)
    left join panels using (population, year)
    left join sampled_marks using (population, year)
    group by population, year, source
),

from_weeks as (
    select
        population,
        year,
        weekly_tallies.source,
        'weekly_tallies' as basis,
        any_value(coalesce(sampled_marks.marks, collected_marks.marks)) as marks,
        sum(weekly_tallies.juveniles) as juveniles,
        sum(weekly_tallies.recaptures) as recaptures,
        sum(weekly_tallies.yearlings) as yearlings,
        sum(weekly_tallies.hatchery_juveniles) as hatchery_juveniles,
        min(weekly_tallies.input_file) as input_file,
    from weekly_tallies
    left join sampled_marks using (population, year)
    left join collected_marks using (population, year)
    group by all
),

tallies as (
    select * from from_fish
    union all by name
    select
        *,
        'season_tally' as basis,
    from season_tallies
    union all by name
    select * from from_weeks
),

ranked as (
    select
        *,
        case
            when basis = 'fish' then if(marks > 0 and juveniles > 0 and is_comparable, 1, 4)
            when basis = 'season_tally' then 2
            else 3
        end as precedence,
    from tallies
)

-- A tally that names no source speaks for the whole season, and yields to any finer source.
select
    *,
    precedence = min(precedence) over (partition by population, year, source)
    and (source != 'input' or precedence = min(precedence) over (partition by population, year))
        as is_used,
    -- Files of results name only the fish with a link, and a list made from one lacks the rest.
    case
        when basis != 'fish' or source = 'salmonrun' then null
        when unlisted > 0 and lists_unassigned
            then concat(
                'This source has no row for ', unlisted, ' of the ', juveniles, ' juveniles. They ',
                'count as captures, so if it never analysed them the estimate is too high.'
            )
        when unassigned = 0 and juveniles >= 20 and unique_parents is null
            then
                'Every juvenile has a marked parent. If genetic_samples lacks the genotyped '
                || 'juveniles that were not assigned, the estimate is too low.'
        when unique_recaptures = marks and marks >= 20
            then
                'Every mark has offspring. If genetic_samples lacks the genotyped spawners that '
                || 'had none, the estimate is too low.'
    end as listing_caution,
from ranked
