with

loci as (
    select * from {{ ref('int_genetics_loci') }}
),

panels as (
    select
        population,
        year,
        count_if(list_contains(panel_roles, 'spawner'))::integer as spawner_loci,
        count_if(list_contains(panel_roles, 'broodstock'))::integer as broodstock_loci,
        count_if(list_contains(panel_roles, 'juvenile'))::integer as juvenile_loci,
        count_if(is_shared)::integer as shared_loci,
        count_if(
            is_shared and list_contains(roles_unlike_juveniles, 'spawner')
        )::integer as unlike_loci,
    from loci
    group by all
)

select
    *,
    case
        when spawner_loci > 0 and juvenile_loci > 0 and shared_loci = 0
            then 'The spawners and the juveniles have no loci in common.'
        when 2 * unlike_loci > shared_loci
            then concat(
                'Allele sizes are shifted, or alleles are labelled differently, between the ',
                'spawners and the juveniles at ', unlike_loci, ' of their ', shared_loci, ' loci.'
            )
    end as reason_not_comparable,
from panels
