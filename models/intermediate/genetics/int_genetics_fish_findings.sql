-- One row per problem in genetic_samples, genotypes, loci or parentage.
with

samples as (
    select * from {{ ref('genetic_samples') }}
),

genotypes as (
    select * from {{ ref('stg_genotypes') }}
),

parentage as (
    select * from {{ ref('parentage') }}
),

size_ranges as (
    select * from {{ ref('loci') }}
),

season_loci as (
    select * from {{ ref('int_genetics_loci') }}
),

panels as (
    select * from {{ ref('int_genetics_panels') }}
),

known_ids as (
    select sample_id from samples
    union all
    select sample_id from {{ ref('baseline_samples') }}
    union all
    select sample_id from {{ ref('fishery_samples') }}
),

unknown_samples as (
    select
        sample_id,
        min((calls.input_file, calls.input_line)) as first_row,
    from {{ ref('genotypes') }} as calls
    anti join known_ids using (sample_id)
    group by sample_id
),

half_calls as (
    select
        samples.population,
        samples.year,
        count(*) as calls,
        min(genotypes.locus) as locus,
        min(genotypes.input_file) as input_file,
    from genotypes
    inner join samples using (sample_id)
    where genotypes.allele_2 is null
    group by all
),

one_sided_loci as (
    select
        population,
        year,
        count(*) as loci,
        min(season_loci.locus) as locus,
        any_value(panels.shared_loci) as shared_loci,
    from season_loci
    inner join panels using (population, year)
    where not season_loci.is_shared and panels.shared_loci > 0
    group by all
),

seasons as (
    select
        population,
        year,
        count_if(samples.role = 'spawner') as spawners,
        count_if(samples.role = 'juvenile') as juveniles,
        count(parentage.source) > 0 or count(panels.shared_loci) > 0 as can_have_pedigree,
        min(samples.input_file) as input_file,
    from samples
    left join panels using (population, year)
    left join parentage on samples.sample_id = parentage.offspring_id
    group by all
),

assignments as (
    select
        parentage.*,
        samples.population,
        samples.year,
        samples.role,
    from parentage
    left join samples on parentage.offspring_id = samples.sample_id
),

named_parents as (
    select
        population,
        year,
        source,
        input_file,
        input_line,
        unnest([parent_1_id, parent_2_id]) as parent_id,
    from assignments
    where role = 'juvenile'
),

parents as (
    select *
    from named_parents
    where parent_id is not null
    qualify row_number() over (
        partition by population, year, source, parent_id order by input_file, input_line
    ) = 1
)

select {{ finding(
    'warning', 'genotype_of_unknown_sample', 'genotypes',
    "format('Sample {} has genotypes but is in no table of samples, so it is left out. Add it to '
    || 'genetic_samples, baseline_samples or fishery_samples, or mend its id.', sample_id)",
    'sample_id', 'sample_id', population='null', year='null',
    file='first_row[1]', line='first_row[2]'
) }}
from unknown_samples

union all
select {{ finding(
    'error', 'conflicting_genotypes', 'genotypes',
    "format('Sample {} has conflicting genotypes at {}: {} here, and {}. Keep one.',
    sample_id, genotypes.locus, concat_ws('/', allele_1, allele_2), conflicting_call)",
    'sample_id', 'sample_id', row='genotypes',
    population='samples.population', year='samples.year'
) }}
from genotypes
left join samples using (sample_id)
where genotypes.conflicting_call is not null

union all
select {{ finding(
    'note', 'half_called_genotypes', 'genotypes',
    "format('Genotypes with one allele only, as at {}, count as not called: {} in this season. '
    || 'A homozygote needs its allele twice.', locus, calls)",
    'allele_2', 'calls', line='null'
) }}
from half_calls

union all
select {{ finding(
    'warning', 'no_loci_in_common', 'genotypes',
    "format('The spawners and the juveniles of {} {} have no loci in common, so parents cannot '
    || 'be found. Check that both name their loci alike.', population, year)",
    'locus', file='null', line='null'
) }}
from panels
where spawner_loci > 0 and juvenile_loci > 0 and shared_loci = 0

union all
select {{ finding(
    'warning', 'loci_not_shared', 'genotypes',
    "format('Loci such as {} are missing from most spawners or most juveniles: {} in this season. '
    || 'Finding parents rests on the other {}. Check that both name their loci alike.',
    locus, loci, shared_loci)",
    'locus', 'locus', file='null', line='null'
) }}
from one_sided_loci

union all
select {{ finding(
    'warning', 'allele_sizes_shifted', 'genotypes',
    "format('Allele sizes at {} look shifted by {:+g} bp in the juveniles against the {} samples, '
    || 'as happens between labs. The locus is not used to find those parents.',
    locus, shift_bp, array_to_string(roles_unlike_juveniles, ' and '))",
    'locus', 'locus', file='null', line='null'
) }}
from season_loci
where shift_bp is not null

union all
select {{ finding(
    'warning', 'allele_names_differ', 'genotypes',
    "format('The juveniles and the {} samples share almost no alleles at {}, as when sizes are '
    || 'shifted or labs name alleles differently. The locus is not used to find those parents.',
    array_to_string(roles_unlike_juveniles, ' and '), locus)",
    'locus', 'locus', file='null', line='null'
) }}
from season_loci
where shift_bp is null and len(roles_unlike_juveniles) > 0

union all
select {{ finding(
    'error', 'size_range_reversed', 'loci',
    "format('The smallest allele of {}, {}, is above its largest, {}.',
    locus, min_size_bp, max_size_bp)",
    'min_size_bp', 'min_size_bp', population='null', year='null'
) }}
from size_ranges
where min_size_bp > max_size_bp

union all
select {{ finding(
    'warning', 'size_range_unused', 'loci',
    "format('No genetic sample is called at {}, so its size range screens nothing. '
    || 'Check its spelling against genotypes.', locus)",
    'locus', 'locus', population='null', year='null'
) }}
from size_ranges
anti join season_loci using (locus)
where exists (select 1 from panels)

union all
select {{ finding(
    'warning', 'samples_without_pedigree', 'genetic_samples',
    "format('The samples of {} {} have neither genotypes nor parentage, so no recaptures can be '
    || 'counted from them.', population, year)",
    line='null'
) }}
from seasons
where not can_have_pedigree and juveniles > 0

union all
select {{ finding(
    'warning', 'season_lacks_a_generation', 'genetic_samples',
    "format('{} {} has no {} among its samples. The year of a juvenile is its brood year, '
    || 'not the year of capture.', population, year, if(spawners = 0, 'spawners', 'juveniles'))",
    'year', 'year', line='null'
) }}
from seasons
where can_have_pedigree and (spawners = 0 or juveniles = 0)

union all
select {{ finding(
    'warning', 'sampled_outside_season', 'genetic_samples',
    "format('{} is a {} of {}, but was sampled on {}.', sample_id, role, year, sampled_on)",
    'sampled_on', 'sampled_on'
) }}
from samples
where year(sampled_on) not between year and year + if(role = 'juvenile', 2, 1)

union all
select {{ finding(
    'warning', 'length_unlike_role', 'genetic_samples',
    "format('{} is a {} of {:g} mm. Check its role and the unit.', sample_id, role, fork_length_mm)",
    'fork_length_mm', 'fork_length_mm'
) }}
from samples
where if(role = 'juvenile', fork_length_mm > 350, fork_length_mm < 150)

union all
select {{ finding(
    'error', 'reserved_source', 'parentage',
    "'The source salmonrun is kept for the pedigree that a build infers. Give another name.'",
    'source', 'source'
) }}
from assignments
where lower(source) = 'salmonrun'
qualify row_number() over (partition by input_file order by input_line) = 1

union all
select {{ finding(
    'warning', 'offspring_is_no_juvenile', 'parentage',
    "format('Offspring {} is {} genetic_samples, so its row is left out.',
    offspring_id, coalesce('a ' || role || ' in', 'not in'))",
    'offspring_id', 'offspring_id'
) }}
from assignments
where role is distinct from 'juvenile'

union all
select {{ finding(
    'error', 'same_parent_twice', 'parentage',
    "format('{} has {} as both of its parents. Give each unsampled parent its own id, and leave '
    || 'an unknown one empty.', offspring_id, parent_1_id)",
    'parent_2_id', 'parent_2_id'
) }}
from assignments
where parent_1_id = parent_2_id

union all
select {{ finding(
    'warning', 'parents_of_one_sex', 'parentage',
    "format('The parents of {}, {} and {}, are both recorded as {}. Both links are kept.',
    offspring_id, parent_1_id, parent_2_id, parent_1.sex)",
    'offspring_id', 'offspring_id', row='assignments'
) }}
from assignments
inner join samples as parent_1 on assignments.parent_1_id = parent_1.sample_id
inner join samples as parent_2 on assignments.parent_2_id = parent_2.sample_id
where parent_1.sex = parent_2.sex and parent_1.sample_id != parent_2.sample_id

union all
select {{ finding(
    'warning', 'parent_is_no_adult_of_season', 'parentage',
    "format('Parent {} is a {} of {} {}, so its links are not recaptures of {} {}.', parent_id,
    samples.role, samples.population, samples.year, parents.population, parents.year)",
    value='parent_id', row='parents'
) }}
from parents
inner join samples on parents.parent_id = samples.sample_id
where
    samples.role = 'juvenile'
    or (samples.population, samples.year) != (parents.population, parents.year)

union all
select {{ finding(
    'warning', 'parent_id_resembles_sample', 'parentage',
    "format('Parent {} is no sample, so it counts as unsampled. Did you mean {}?',
    parent_id, samples.sample_id)",
    value='parent_id', row='parents'
) }}
from parents
inner join samples
    on
        parents.population = samples.population and parents.year = samples.year
        and translate(lower(parents.parent_id), ' _-.', '')
        = translate(lower(samples.sample_id), ' _-.', '')
anti join samples as exact on parents.parent_id = exact.sample_id
where samples.role != 'juvenile'
