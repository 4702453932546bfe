with

samples as (
    select * from {{ ref('genetic_samples') }}
),

genotypes as (
    select * from {{ ref('stg_genotypes') }}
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
    semi join {{ ref('int_lab_calls') }} using (sample_id, locus)
    where genotypes.allele_2 is null
    group by all
),

called_loci as (
    select distinct genotypes.locus from genotypes
    semi join samples using (sample_id)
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
anti join called_loci using (locus)
where exists (select 1 from panels)
