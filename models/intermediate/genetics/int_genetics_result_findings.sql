-- One row per warning or note from screening, pedigrees and the choice between tallies.
with

tallies as (
    select * from {{ ref('int_genetics_tallies') }}
),

counts as (
    select * from {{ ref('gmr_counts') }}
),

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

links as (
    select * from {{ ref('int_genetics_links') }}
),

lengths as (
    select * from {{ ref('juvenile_lengths') }}
),

diagnostics as (
    select * from {{ ref('int_genetics_own_pedigree') }}
    where part = 'diagnostics'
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
),

exclusions as (
    select
        population,
        year,
        role,
        source,
        reason,
        count(*) as fish,
    from {{ ref('excluded_samples') }}
    group by all
),

season_sizes as (
    select
        population,
        year,
        role,
        count(*) as samples,
    from samples
    group by all
),

age_classes as (
    select
        population,
        year,
        count_if(age_class = 'doubtful') as doubtful,
        count_if(age_class = 'unknown') as unaged,
        count_if(age_class = 'yearling') as yearlings,
    from lengths
    group by all
),

-- A yearling's parents spawned a year earlier, so one with a marked parent is no yearling.
false_yearlings as (
    select
        pedigree.population,
        pedigree.year,
        pedigree.source,
        count(*) as yearlings,
        count_if(pedigree.recaptures > 0) as fish,
    from {{ ref('pedigree') }} as pedigree
    inner join lengths on pedigree.offspring_id = lengths.sample_id
    where pedigree.exclusion_reason = 'yearling' and lengths.aged_by != 'scale'
    group by all
),

link_counts as (
    select
        population,
        year,
        source,
        count(*) filter (where not is_listed and slot = 1) as unlisted,
        count(*) filter (where role = 'excluded') as to_excluded,
        count(*) filter (where role = 'rejected') as rejected,
    from links
    group by all
    union all by name
    select
        population,
        year,
        'salmonrun' as source,
        rejected_links as rejected,
    from diagnostics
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
    union all
{% endfor %}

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
    union all
{% endfor %}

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

{% for severity, check_name, condition in [
    ('note', 'samples_excluded', "2 * fish <= samples"),
    ('warning', 'most_samples_excluded', "2 * fish > samples"),
] %}
    union all
    select {{ finding(
        severity, check_name, 'genetic_samples',
        "format('Left out {} of {} {} samples as {}{}. excluded_samples lists them.',
        fish, samples, role, reason, coalesce(' for source ' || source, ''))",
        value='reason', file='null', line='null'
    ) }}
    from exclusions
    inner join season_sizes using (population, year, role)
    where {{ condition }}
{% endfor %}

union all
select {{ finding(
    'warning', 'duplicate_across_roles', 'genetic_samples',
    "format('{} ({}) has the genotype of {} ({}), so a sample may be mislabelled. {} is kept.',
    copies.sample_id, copies.role, kept.sample_id, kept.role, kept.sample_id)",
    'sample_id', 'copies.sample_id', row='copies'
) }}
from samples as copies
inner join samples as kept on copies.duplicate_of = kept.sample_id
where copies.role != kept.role

union all
select {{ finding(
    'note', 'doubtful_ages', 'genetic_samples',
    "format('Juveniles whose length fits both ages, or neither, are kept: {}. '
    || 'juvenile_lengths marks them as doubtful.', doubtful)",
    'fork_length_mm', 'doubtful', file='null', line='null'
) }}
from age_classes
where doubtful > 0

union all
select {{ finding(
    'note', 'juveniles_not_aged', 'genetic_samples',
    "format('The season has yearlings, but juveniles that neither a scale nor a dated length '
    || 'could age are kept: {}. Any yearlings among them raise the estimate.', unaged)",
    'age', 'unaged', file='null', line='null'
) }}
from age_classes
where unaged > 0 and yearlings > 0

union all
select {{ finding(
    'warning', 'yearlings_with_marked_parents', 'genetic_samples',
    "format('Source {} gives a marked parent to {} of the {} fish taken for yearlings by length, '
    || 'so that screen is taking subyearlings too. See juvenile_lengths, and give scale ages or '
    || 'change genetics.yearling_length_excess.', source, fish, yearlings)",
    'fork_length_mm', 'fish', file='null', line='null'
) }}
from false_yearlings
-- One link, or a few among many, may be a false one.
where fish > greatest(1, yearlings / 20)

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

{% for severity, check_name, name, words in [
    ('warning', 'juveniles_without_parentage', 'unlisted',
     'Juveniles with no row count as captures with no marked parent'),
    ('note', 'links_to_excluded_parents', 'to_excluded',
     'Links to samples that are not marks do not count as recaptures'),
    ('note', 'links_rejected', 'rejected',
     'Links with too many mismatches count as links to unsampled parents'),
] %}
    union all
    select {{ finding(
        severity, check_name, 'parentage',
        "format('" ~ words ~ ": {} of source {}.', " ~ name ~ ", source)",
        'source', 'source', file='null', line='null'
    ) }}
    from link_counts
    where {{ name }} > 0
{% endfor %}

{% for check_name, condition in [
    ('pedigree_not_converged', 'not has_converged'),
    ('weak_panel', 'is_panel_weak'),
    ('pedigree_caution', 'has_converged and not is_panel_weak'),
] %}
    union all
    select {{ finding('warning', check_name, 'genotypes', 'caution', file='null', line='null') }}
    from diagnostics
    where {{ condition }} and caution is not null
{% endfor %}

union all
select * from {{ ref('int_genetics_assumption_findings') }}
