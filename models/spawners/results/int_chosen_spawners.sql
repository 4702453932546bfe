with

totals as (
    select * from (
        {{ union_models([
            'int_carcass_estimates',
            'int_genetics_estimates',
            'int_redd_estimates',
            'int_calibration_estimates',
            'stg_reported_estimates',
        ]) }}
    )
    where quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'
)

select * exclude (preference) from ({{ with_preference('totals') }})
where preference = 1
