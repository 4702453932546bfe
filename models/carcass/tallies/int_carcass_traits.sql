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

-- The weights go by classes of length, BIN_MM wide in carcass/open_model/classes.py.
{% set bin_mm = 50 %}
binned as (
    select
        population,
        year,
        sex,
        size_class,
        fork_length_mm - fork_length_mm % {{ bin_mm }} as fork_length_mm,
        is_ad_clipped,
        scale_age,
        sum(count)::bigint as count,
    from sampled
    group by all
),

-- Each trait is taken among the same fish as in int_carcass_samples.
described as (
    select
        population,
        year,
        binned.sex,
        binned.size_class,
        binned.fork_length_mm,
        binned.count,
        unnest(['size', 'sex', 'clip', 'age', 'age_group']) as trait,
        unnest([
            binned.size_class,
            if(binned.size_class = 'adult' or not samples.is_sex_of_adults, binned.sex, null),
            binned.is_ad_clipped::varchar,
            binned.scale_age::varchar,
            case
                when binned.scale_age <= {{ setting('carcass.jack_max_age', 'integer') }}
                    then 'jack'
                when binned.scale_age is not null then 'adult'
            end
        ]) as level,
    from binned
    left join {{ ref('int_carcass_samples') }} as samples using (population, year)
)

select
    * exclude (count),
    sum(count)::bigint as count,
from described
where level is not null
group by all
