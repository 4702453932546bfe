with

samples as (
    select * from {{ ref('int_genetics_screened_samples') }}
),

duplicates as (
    select * from {{ ref('int_genetics_duplicates') }}
),

lengths as (
    select * from {{ ref('juvenile_lengths') }}
),

pedigree as (
    select * from {{ ref('pedigree') }}
),

exclusions as (
    select
        sample_id,
        null as source,
        samples.exclusion_reason as reason,
        case samples.exclusion_reason
            when 'not_genotyped' then 'No locus has both alleles called.'
            when 'miscoded' then 'Its plate codes alleles differently. findings names the loci.'
            when 'too_few_loci'
                then format(
                    'Called at {} of the {} loci of its panel.',
                    samples.loci_typed, samples.panel_loci
                )
            when 'other_species'
                then format(
                    'Loci with an allele outside the size range: {}, such as {}.',
                    samples.loci_out_of_range, samples.call_out_of_range
                )
            when 'duplicate'
                then format(
                    'The same fish as {}: a match at {} of {} loci.',
                    duplicates.duplicate_of, duplicates.loci_alike, duplicates.loci_compared
                )
            when 'below_trap' then 'Found below the trap, which its offspring cannot pass.'
            when 'yearling'
                then case lengths.aged_by
                    when 'scale' then format('Its scale age is {}.', lengths.scale_age)
                    when 'length_at_date'
                        then format(
                            'It is {:g} mm, and scale-aged subyearlings reach {:.0f} mm that day.',
                            lengths.fork_length_mm, lengths.longest_subyearling_mm
                        )
                    else format(
                        'It is {:g} mm, and the median of its week''s other fish is {:g} mm.',
                        lengths.fork_length_mm, lengths.others_median_length_mm
                    )
                end
        end as detail,
    from samples
    left join duplicates using (sample_id)
    left join lengths using (sample_id)
    where samples.exclusion_reason is not null

    union all

    select
        offspring_id as sample_id,
        source,
        exclusion_reason as reason,
        format('Assigned to broodstock {}.', concat_ws(
            ' and ',
            if(parent_1_role = 'broodstock', parent_1_id, null),
            if(parent_2_role = 'broodstock', parent_2_id, null)
        )) as detail,
    from pedigree
    where exclusion_reason = 'hatchery_juvenile'
)

select
    samples.population,
    samples.year,
    sample_id,
    samples.role,
    exclusions.source,
    exclusions.reason,
    exclusions.detail,
    samples.input_file as file,
    samples.input_line as line,
from exclusions
inner join samples using (sample_id)
order by all
