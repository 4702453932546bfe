with

lab_groups as (
    select distinct
        group_name,
        population,
        fishery,
        year,
        concat(population, fishery, ' ', year) as name,
    from {{ ref('int_lab_samples') }}
),

loci as (
    select * from {{ fit_rows('int_lab_fits', 'loci', 'group_name') }}
),

plates as (
    select
        fish.group_name,
        fish.batch,
        count(*) as fish,
        list(fish.sample_id order by samples.input_file, samples.input_line) as sample_ids,
        min((samples.input_file, samples.input_line)) as place,
    from {{ fit_rows('int_lab_fits', 'fish', 'group_name') }} as fish
    inner join {{ ref('int_lab_samples') }} as samples using (group_name, sample_id)
    group by all
)

select
    lab_groups.*,
    loci.* exclude (group_name),
    plates.sample_ids,
    plates.place[1] as input_file,
    plates.place[2] as input_line,
    case
        when loci.role is not null then format('the juveniles and the {} samples', loci.role)
        when loci.batch is null then format('{} and the baseline', lab_groups.name)
        when plates.fish is null then format('{} and the rest of the baseline', loci.batch)
        else format(
            '{} fish of {} and the others',
            plates.fish, coalesce(loci.stock, lab_groups.name)
        )
    end as sides,
from loci
inner join lab_groups using (group_name)
left join plates using (group_name, batch)
