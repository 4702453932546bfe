with

tallies as (
    select * from {{ ref('int_genetics_tallies') }}
),

counts as (
    select * from {{ ref('gmr_counts') }}
),

mark_checks as (
    select * from {{ ref('hatchery_mark_checks') }}
),

collections as (
    select
        population,
        year,
        sum(genotyped) filter (where role = 'spawner' and is_above_trap) as spawners,
        sum(collected) filter (where role = 'juvenile') as juveniles_collected,
        sum(genotyped) filter (where role = 'juvenile') as juveniles_genotyped,
        min(input_file) as input_file,
    from {{ ref('gmr_collections') }}
    group by all
),

weeks as (
    select
        population,
        year,
        source,
        sum(collected) as juveniles_collected,
        sum(genotyped) as juveniles_genotyped,
        min(input_file) as input_file,
    from {{ ref('gmr_weekly_tallies') }}
    group by all
),

{% set compared = [
    'marks', 'juveniles', 'recaptures', 'unique_parents', 'unique_recaptures', 'yearlings',
    'hatchery_juveniles'
] %}

tally_pairs as (
    select
        used.population,
        used.year,
        used.source,
        used.basis as used_basis,
        unused.basis as unused_basis,
        unused.input_file,
        unused.input_line,
        unnest({{ compared }}) as count_name,
        unnest([used.{{ compared | join(', used.') }}]) as used_count,
        unnest([unused.{{ compared | join(', unused.') }}]) as unused_count,
    from tallies as used
    inner join tallies as unused using (population, year)
    where
        used.is_used and not unused.is_used and unused.basis != 'fish'
        and unused.source in (used.source, 'input')
)

{% for basis, table, words in [
    ('season_tally', 'gmr_tallies', 'The season total gives'),
    ('weekly_tallies', 'gmr_weekly_tallies', 'The weekly rows add to'),
] %}
    select {{ finding(
        'warning', 'gmr_tallies_disagree', table,
        "format('" ~ words ~ " {} {}, against {} in the {}{}. The estimates use {}.',
        unused_count, count_name, used_count,
        case used_basis when 'fish' then 'rows of fish' else 'season total' end,
        if(source = 'input', '', ' of ' || source), used_count)",
        value='unused_count'
    ) }}
    from tally_pairs
    -- Weekly rows have no marks of their own.
    where
        unused_basis = '{{ basis }}' and used_count != unused_count
        and (count_name != 'marks' or unused_basis = 'season_tally')
    {{ 'union all' if not loop.last }}
{% endfor %}

union all

{% for name in ['collected', 'genotyped'] %}
    select {{ finding(
        'warning', 'gmr_tallies_disagree', 'gmr_weekly_tallies',
        "format('The weekly rows add to {} juveniles " ~ name ~ ", against a total of {} in '
        || 'gmr_collections.', weeks.juveniles_" ~ name ~ ", collections.juveniles_" ~ name ~ ")",
        name, 'weeks.juveniles_' ~ name, row='weeks', line='null'
    ) }}
    from weeks
    inner join collections using (population, year)
    where weeks.juveniles_{{ name }} != collections.juveniles_{{ name }}
    {{ 'union all' if not loop.last }}
{% endfor %}

union all

select distinct {{ finding(
    'warning', 'more_marks_than_collected', 'gmr_tallies',
    "format('There are {} marks, but gmr_collections lists only {} genotyped spawners above the '
    || 'trap.', marks, spawners)",
    'marks', 'marks', row='tallies'
) }}
from tallies
inner join collections using (population, year)
where tallies.is_used and tallies.basis = 'season_tally' and tallies.marks > collections.spawners

union all

select {{ finding(
    'warning', 'mark_check_unused', 'hatchery_mark_checks',
    "format('{} {} has no genetic counts to correct.', population, year)"
) }}
from mark_checks
anti join counts using (population, year)

union all

select distinct {{ finding(
    'warning', 'more_genotyped_than_caught', 'hatchery_mark_checks',
    "format('unmarked_caught is {}, but more juveniles than that were genotyped. Count every '
    || 'unmarked juvenile in the trap, or too many are taken off as hatchery fish.',
    unmarked_caught)",
    'unmarked_caught', 'unmarked_caught', row='mark_checks'
) }}
from mark_checks
inner join counts using (population, year)
where mark_checks.marked_in_check is not null and counts.juveniles > mark_checks.unmarked_caught

union all

select {{ finding(
    'warning', 'only_assigned_fish_listed', 'genetic_samples', 'listing_caution',
    value='source', file='null', line='null'
) }}
from tallies
where is_used and listing_caution is not null and not (unlisted > 0 and lists_unassigned)

union all

select distinct {{ finding(
    'note', 'samples_taken_as_genotyped', 'genetic_samples',
    "format('With no genotypes to screen, all {} spawners and every juvenile count as genotyped. '
    || 'List only the fish that were analysed: any whose genotyping failed raise the estimate.',
    marks)",
    value='marks', row='tallies', file='null', line='null'
) }}
from tallies
anti join {{ ref('int_genetics_panels') }} using (population, year)
where tallies.is_used and tallies.basis = 'fish'
