with

checks as (
    select * from {{ ref('assumption_checks') }}
),

loci as (
    select * from {{ ref('locus_statistics') }}
),

stated_tallies as (
    select * from {{ ref('gmr_spawner_tallies') }}
),

used_tallies as (
    select * from {{ ref('int_genetics_spawner_tallies') }}
),

concerns as (
    select
        {{ finding(
            'note', 'assumption_in_doubt', none,
            "format('{} {} ({}): {}', population, year, string_agg(source, ', ' order by source), reading)",
            value='checks.check_name', file='null', line='null'
        ) }}
    from checks
    where outcome = 'concern'
    group by checks.population, checks.year, checks.check_name, checks.reading
),

null_alleles as (
    select
        {{ finding(
            'note', 'likely_null_allele', 'genotypes',
            "format('{} is short of heterozygotes in {} ({}), as a null allele would make it.', "
            ~ "locus, concat_ws(' ', population, year), string_agg(collection, ', ' order by collection))",
            column_name='locus', value='locus', file='null', line='null'
        ) }}
    from loci
    where has_likely_null_allele
    group by population, year, locus
),

fish as (
    select * from used_tallies
    where basis = 'fish'
),

outranked as (
    select
        {{ finding(
            'warning', 'spawner_tally_unused', 'gmr_spawner_tallies',
            "'The season has marks in genetic_samples, which are used in place of these tallies.'",
            row='stated_tallies'
        ) }}
    from stated_tallies
    semi join fish using (population, year)
    qualify row_number() over (
        partition by population, year order by stated_tallies.input_file, stated_tallies.input_line
    ) = 1
),

unmatched as (
    select
        {{ finding(
            'warning', 'spawner_tally_unused', 'gmr_spawner_tallies',
            "'The season has no counts from this source, so these offspring are not used.'",
            column_name='source', value='source', row='stated_tallies'
        ) }}
    from stated_tallies
    anti join fish using (population, year)
    anti join used_tallies using (population, year, source)
    where stated_tallies.offspring is not null
    qualify row_number() over (
        partition by population, year, source
        order by stated_tallies.input_file, stated_tallies.input_line
    ) = 1
)

select * from concerns
union all
select * from null_alleles
union all
select * from outranked
union all
select * from unmatched
