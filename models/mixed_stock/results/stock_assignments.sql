with

assignments as (

    select * from {{ fit_rows('int_mixed_stock_fits', 'assignments', 'fishery, year') }}

),

samples as (

    select * from {{ ref('int_mixed_stock_samples') }}
    where role = 'fishery'

)

select
    assignments.fishery,
    assignments.year,
    assignments.sample_id,
    assignments.method,
    assignments.stock,
    assignments.probability,
    assignments.probability
    >= {{ setting('mixed_stock.min_assignment_probability', 'double') }} as is_assigned,
    samples.age,
    samples.is_marked,
    samples.loci_typed,
    assignments.likeliest_collection,
    assignments.log_likelihood,
    assignments.z_score,
    assignments.z_score >= {{ setting('mixed_stock.min_fit_z_score', 'double') }} as fits_baseline,
    assignments.method = {{ setting('mixed_stock.methods', 'varchar[]') }}[1] as is_preferred,
from assignments
inner join samples using (sample_id)
order by assignments.fishery, assignments.year, assignments.sample_id, assignments.method
