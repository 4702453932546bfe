with

-- Yearlings and spawners from below the trap are left out by design, and so are not counted.
screened as (
    select
        population,
        year,
        role,
        count(*) as fish,
        count(*) filter (
            where genotype_fault is not null or duplicate_of is not null
        ) as removed,
    from {{ ref('int_genetics_screened_samples') }}
    where role != 'broodstock' and genotype_fault is distinct from 'not_genotyped'
    group by all
),

cautions as (
    select
        population,
        year,
        {{ many_fish_screened_out(
            'removed', 'fish', "'genotyped ' || role || 's'", 'excluded_samples'
        ) }} as caution,
    from screened
    union all
    select
        population,
        year,
        caution,
    from {{ ref('int_lab_cautions') }}
    where population is not null
)

select
    population,
    year,
    list(caution order by caution) as cautions,
from cautions
where caution is not null
group by all
