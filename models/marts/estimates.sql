with

computed as (
    {{ union_models([
        'int_carcass_estimates',
        'int_genetics_estimates',
        'int_trap_estimates',
        'int_redd_estimates',
        'int_tags_estimates',
    ]) }}
),

unioned as (
    select * from computed
    union all by name
    select * exclude (variance, input_file, input_line), 'reported' as method, sqrt(variance) as se
    from {{ ref('reported_estimates') }}
)

select *, se / nullif(estimate, 0) as cv, cv <= 0.15 as meets_cv_standard,
    row_number() over (partition by population, year, quantity, origin, sex, age order by estimate is null, method, source) = 1 as is_preferred
from unioned
