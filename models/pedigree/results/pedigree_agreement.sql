with

pedigree as (
    select * from {{ ref('pedigree') }}
    where is_counted
),

marked_parents as (
    select
        population,
        year,
        source,
        offspring_id,
        list_distinct([
            if(parent_1_role = 'spawner', parent_1_id, null),
            if(parent_2_role = 'spawner', parent_2_id, null)
        ]) as marks,
    from pedigree
),

pairs as (
    select
        population,
        year,
        ours.source,
        theirs.source as other_source,
        len(ours.marks) as assignments,
        len(theirs.marks) as other_assignments,
        len(list_intersect(ours.marks, theirs.marks)) as shared_assignments,
    from marked_parents as ours
    inner join marked_parents as theirs using (population, year, offspring_id)
    where ours.source != theirs.source
)

select
    population,
    year,
    source,
    other_source,
    count(*) as juveniles,
    count_if(
        shared_assignments = greatest(assignments, other_assignments)
    )::bigint as juveniles_agreed,
    sum(assignments)::bigint as assignments,
    sum(other_assignments)::bigint as other_assignments,
    sum(shared_assignments)::bigint as shared_assignments,
    sum(shared_assignments) / nullif(sum(assignments), 0) as share_confirmed,
from pairs
group by population, year, source, other_source
order by population, year, source, other_source
