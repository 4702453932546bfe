select * from {{ fit_rows('int_spawners_fits', 'estimates') }}
where is_preferred and quantity = 'spawners' and origin = 'all' and sex = 'all' and age = 'all'
