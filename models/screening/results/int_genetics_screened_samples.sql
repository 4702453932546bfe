with

samples as (
    select * from {{ ref('int_genetics_sample_quality') }}
),

duplicates as (
    select * from {{ ref('int_genetics_duplicates') }}
),

juvenile_lengths as (
    select * from {{ ref('juvenile_lengths') }}
),

reaches as (
    select * from {{ ref('reaches') }}
),

screened as (
    select
        samples.*,
        duplicates.duplicate_of,
        coalesce(samples.role = 'spawner' and not reaches.is_above_trap, false) as is_below_trap,
        case
            when samples.genotype_fault is not null then samples.genotype_fault
            when duplicates.duplicate_of is not null then 'duplicate'
            when {{ setting('genetics.exclude_below_trap', 'boolean') }} and is_below_trap
                then 'below_trap'
            when
                {{ setting('genetics.exclude_yearlings', 'boolean') }}
                and juvenile_lengths.age_class = 'yearling'
                then 'yearling'
        end as exclusion_reason,
    from samples
    left join duplicates using (sample_id)
    left join juvenile_lengths using (sample_id)
    left join reaches on samples.population = reaches.population and samples.reach = reaches.reach
)

select
    *,
    role = 'spawner' and exclusion_reason is null as is_mark,
    genotype_fault is null and duplicate_of is null as has_usable_genotype,
from screened
