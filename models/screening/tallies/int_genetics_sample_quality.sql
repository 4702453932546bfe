with

samples as (
    select * from {{ ref('genetic_samples') }}
),

genotypes as (
    select * from {{ ref('int_lab_calls') }}
),

lab_fish as (
    select
        sample_id,
        if(is_marker_trusted, marker_sex, null) as marker_sex,
        is_miscoded,
    from {{ ref('int_lab_fish') }}
    where population is not null
),

loci as (
    select * from {{ ref('loci') }}
),

season_loci as (
    select * from {{ ref('int_genetics_loci') }}
),

panels as (
    select * from {{ ref('int_genetics_panels') }}
),

sized as (
    select
        genotypes.*,
        list_contains(season_loci.panel_roles, samples.role) as is_in_panel,
        try_cast(genotypes.allele_1 as double) as size_1,
        try_cast(genotypes.allele_2 as double) as size_2,
        coalesce(
            least(size_1, size_2) < loci.min_size_bp or greatest(size_1, size_2) > loci.max_size_bp,
            false
        ) as is_out_of_range,
    from genotypes
    inner join samples using (sample_id)
    left join season_loci using (population, year, locus)
    left join loci using (locus)
),

calls as (
    select
        sample_id,
        count(allele_2) > 0 as has_calls,
        count(allele_2) filter (where is_in_panel) as loci_typed,
        count_if(is_out_of_range) as loci_out_of_range,
        min(
            concat(locus, ' ', concat_ws('/', allele_1, allele_2))
        ) filter (where is_out_of_range) as call_out_of_range,
    from sized
    group by sample_id
),

measured as (
    select
        samples.* replace (coalesce(samples.sex, lab_fish.marker_sex) as sex),
        coalesce(lab_fish.is_miscoded, false) as is_miscoded,
        {{ statistical_week('samples.population', 'samples.year', 'samples.sampled_on') }} as week,
        {{ statistical_week_start('samples.population', 'samples.year', 'samples.sampled_on') }}
            as week_starts_on,
        {{ statistical_week_end('samples.population', 'samples.year', 'samples.sampled_on') }}
            as week_ends_on,
        case samples.role
            when 'spawner' then panels.spawner_loci
            when 'broodstock' then panels.broodstock_loci
            else panels.juvenile_loci
        end as panel_loci,
        coalesce(calls.has_calls, false) as has_calls,
        coalesce(calls.loci_typed, 0) as loci_typed,
        coalesce(calls.loci_out_of_range, 0)::integer as loci_out_of_range,
        calls.call_out_of_range,
    from samples
    left join lab_fish using (sample_id)
    left join calls using (sample_id)
    left join panels using (population, year)
)

select
    *,
    case
        -- In a season without genotypes, every listed sample counts as genotyped.
        when panel_loci is null then null
        when is_miscoded then 'miscoded'
        when not has_calls then 'not_genotyped'
        when
            {{ setting('genetics.exclude_other_species', 'boolean') }}
            and loci_out_of_range >= {{ setting('genetics.other_species_min_loci', 'bigint') }}
            then 'other_species'
        when
            {{ setting('genetics.exclude_too_few_loci', 'boolean') }}
            and loci_typed / panel_loci < {{ setting('genetics.min_loci_share', 'double') }}
            then 'too_few_loci'
    end as genotype_fault,
from measured
