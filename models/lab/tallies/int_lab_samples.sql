with

samples as (
    select
        concat_ws(' ', 'season', year, population) as group_name,
        sample_id,
        role,
        population,
        year,
        sex,
    from {{ ref('genetic_samples') }}
    union all by name
    select
        'baseline' as group_name,
        sample_id,
        'baseline' as role,
        stock,
        collection,
    from {{ ref('baseline_samples') }}
    union all by name
    select
        concat_ws(' ', 'fishery', year, fishery) as group_name,
        sample_id,
        'fishery' as role,
        fishery,
        year,
    from {{ ref('fishery_samples') }}
),

-- The fish of one plate usually stand together in the lab's file.
places as (
    select
        sample_id,
        min((input_file, input_line)) as place,
    from {{ ref('stg_genotypes') }}
    group by sample_id
)

select
    samples.*,
    places.place[1] as input_file,
    places.place[2] as input_line,
from samples
inner join places using (sample_id)
