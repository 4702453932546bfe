with

parentage as (
    select * from {{ ref('int_pedigree_parentage') }}
    where len(placeholder_ids) > 0
)

select
    samples.population,
    samples.year,
    parentage.source,
    count(*) as juveniles,
    list_sort(list_distinct(flatten(list(parentage.placeholder_ids)))) as ids,
    min((parentage.input_file, parentage.input_line))[1] as input_file,
    min((parentage.input_file, parentage.input_line))[2] as input_line,
    format(
        'Source {} gives {} as a parent of {} juveniles. That stands for an unknown parent and is '
        || 'no one fish, so distinct parents cannot be counted.',
        parentage.source, array_to_string(ids, ' or '), juveniles
    ) as reason,
from parentage
inner join {{ ref('genetic_samples') }} as samples on parentage.offspring_id = samples.sample_id
group by samples.population, samples.year, parentage.source
