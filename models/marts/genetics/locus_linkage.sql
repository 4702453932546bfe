-- One row per population, year, collection and pair of loci.
with

results as (
    select * from {{ ref('int_genetics_marker_tests') }}
)

select
    population,
    year,
    collection,
    locus_1,
    locus_2,
    fish,
    r_squared,
    permutations,
    p_value,
    caution,
from results
where part = 'pairs'
order by population, year, collection, locus_1, locus_2
