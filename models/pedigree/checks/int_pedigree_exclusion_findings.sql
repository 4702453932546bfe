with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

lengths as (
    select * from {{ ref('juvenile_lengths') }}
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
)

{% for severity, check_name, condition in [
    ('note', 'samples_excluded', "2 * fish <= samples"),
    ('warning', 'most_samples_excluded', "2 * fish > samples"),
] %}
    select {{ finding(
        severity, check_name, 'genetic_samples',
        "format('Left out {} of {} {} samples as {}{}. excluded_samples lists them.',
        fish, samples, role, reason, coalesce(' for source ' || source, ''))",
        value='reason', file='null', line='null'
    ) }}
    from exclusions
    inner join season_sizes using (population, year, role)
    where {{ condition }}
    {{ 'union all' if not loop.last }}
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
