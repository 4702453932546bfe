select * from {{ fit_rows('int_carcass_fits', 'open') }}
order by all
