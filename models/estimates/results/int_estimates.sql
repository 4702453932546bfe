select * from {{ fit_rows('int_spawners_fits', 'estimates') }}
union all
select * from {{ fit_rows('int_estimates_fits', 'estimates') }}
