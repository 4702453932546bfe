{% set nowhere = {'file': 'null', 'line': 'null'} %}
{% set outcome %}
    case left_out
        when 'links' then 'The locus is not used to find those parents.'
        when 'fish' then 'So many loci differ that none of its fish is used.'
        else 'The locus is left out.'
    end || ' Ask the lab to code them alike.'
{% endset %}

with

fish as (
    select * from {{ ref('int_lab_fish') }}
),

miscodings as (
    select * from {{ ref('int_lab_miscodings') }}
),

sexed as (
    select
        group_name,
        population,
        year,
        coalesce(population || ' ' || year, fishery || ' ' || year, 'the baseline') as name,
        count(*) filter (
            where population is not null and sex is null and marker_sex is not null
            and is_marker_trusted
        ) as filled,
        count(*) filter (where sex = marker_sex) as agreed,
        list(sample_id order by sample_id) filter (where sex != marker_sex) as contradicted,
        min(sex_marker) as sex_marker,
        bool_and(is_marker_trusted) as is_marker_trusted,
    from fish
    group by all
),

plates as (
    select
        * exclude (locus, fault, shift_bp),
        string_agg(
            locus || coalesce(format(' ({:+g} bp)', shift_bp), ' (labels exchanged)'),
            ', ' order by locus
        ) as loci,
    from miscodings
    where sample_ids is not null
    group by all
)

select {{ finding(
    'note', 'sex_marker', 'genotypes',
    "format('{} is left out of {} as a sex marker, because {}.', locus, name, reason)
    || if(filled > 0, format(' It gives the sex of {} fish that had none.', filled), '')",
    'locus', 'locus', **nowhere
) }}
from {{ fit_rows('int_lab_fits', 'sex_markers', 'group_name') }} as markers
inner join sexed using (group_name)

union all

select {{ finding(
    'warning', 'sex_differs_from_marker', 'genetic_samples',
    "format('{} contradicts the recorded sex of {} of {} fish: {}. The recorded sex is kept{}.',
    sex_marker, len(contradicted), len(contradicted) + agreed, " ~ some_of('contradicted', 20) ~ ",
    if(is_marker_trusted, '', ', and no empty one is filled. Check the marker and the ids'))",
    'sex', 'sex_marker', **nowhere
) }}
from sexed
where contradicted is not null

{% for fault, check_name, words in [
    ('shifted', 'allele_sizes_shifted',
     "'Allele sizes at {} look shifted by {:+g} bp between {}, as happens between labs. ',
     locus, shift_bp, sides"),
    ('exchanged', 'allele_labels_exchanged',
     "'The labels of the alleles at {} look exchanged between {}. ', locus, sides"),
    ('renamed', 'allele_names_differ',
     "'At {}, {} share almost no alleles, as when labs name them differently. ', locus, sides"),
] %}
    union all

    select {{ finding(
        'warning', check_name, 'genotypes', 'format(' ~ words ~ ') || ' ~ outcome,
        'locus', 'locus', **nowhere
    ) }}
    from miscodings
    where fault = '{{ fault }}' and sample_ids is null
{% endfor %}

union all

select {{ finding(
    'warning', 'plate_miscoded', 'genotypes',
    "format('Alleles are coded differently between {}, as if on one plate, at {}. They are {}, '
    || 'and the last in the file is {}. Left out: {}. Ask the lab to code them alike.',
    sides, loci, " ~ some_of('sample_ids') ~ ", sample_ids[-1],
    case left_out when 'fish' then 'these fish' when 'calls' then 'their calls at these loci'
    else 'these loci, in all fish' end)",
    'sample_id', 'sample_ids[1]', population='coalesce(population, stock)'
) }}
from plates
