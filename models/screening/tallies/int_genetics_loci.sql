with

samples as (
    select * from {{ ref('genetic_samples') }}
),

genotypes as (
    select * from {{ ref('int_lab_calls') }}
),

called as (
    select
        samples.population,
        samples.year,
        samples.role,
        genotypes.locus,
        count(*) as fish,
    from genotypes
    inner join samples using (sample_id)
    where genotypes.allele_2 is not null
    group by all
),

disagreements as (
    select * from {{ ref('int_lab_miscodings') }}
    where role is not null
),

usual_loci as (
    select * from called
    qualify {{ is_usual_locus('fish', 'population, year, role') }}
),

-- A role's panel is those of its loci that the other generation has too, or all if there are none.
panel_loci as (
    select
        usual_loci.*,
        others.role is not null as is_matched,
    from usual_loci
    left join usual_loci as others
        on
            usual_loci.population = others.population and usual_loci.year = others.year
            and usual_loci.locus = others.locus
            and others.role = if(usual_loci.role = 'juvenile', 'spawner', 'juvenile')
    qualify is_matched = max(is_matched) over (
        partition by usual_loci.population, usual_loci.year, usual_loci.role
    )
),

panels as (
    select
        population,
        year,
        locus,
        list(role order by role) as panel_roles,
    from panel_loci
    group by all
),

loci as (
    select distinct
        population,
        year,
        locus,
    from called
)

select
    population,
    year,
    locus,
    coalesce(panels.panel_roles, []) as panel_roles,
    coalesce(list_has_all(panels.panel_roles, ['spawner', 'juvenile']), false) as is_shared,
    coalesce(list(disagreements.role order by disagreements.role) filter (
        where disagreements.role is not null
    ), []) as roles_unlike_juveniles,
from loci
left join panels using (population, year, locus)
left join disagreements using (population, year, locus)
group by all
