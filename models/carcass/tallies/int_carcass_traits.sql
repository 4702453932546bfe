with

sampled as (
    select * from {{ ref('int_carcass_records') }}
    where is_sampled and count > 0
    union all by name
    select
        population,
        year,
        classes.sex,
        classes.size_class,
        classes.captured - classes.rotten as count,
    from {{ ref('int_carcass_classes') }} as classes
    semi join {{ ref('int_carcass_weekly_tallies') }} using (population, year)
    where classes.captured > classes.rotten
),

-- Each trait is taken among the same fish as in int_carcass_samples.
described as (
    select
        population,
        year,
        sampled.sex,
        sampled.size_class,
        sampled.fork_length_mm,
        sampled.count,
        unnest(['size', 'sex', 'clip', 'age', 'age_group']) as trait,
        unnest([
            sampled.size_class,
            if(sampled.size_class = 'adult' or not samples.is_sex_of_adults, sampled.sex, null),
            sampled.is_ad_clipped::varchar,
            sampled.scale_age::varchar,
            case
                when sampled.scale_age <= {{ setting('carcass.jack_max_age', 'integer') }}
                    then 'jack'
                when sampled.scale_age is not null then 'adult'
            end
        ]) as level,
    from sampled
    left join {{ ref('int_carcass_samples') }} as samples using (population, year)
)

select
    * exclude (count),
    sum(count)::bigint as count,
from described
where level is not null
group by all
