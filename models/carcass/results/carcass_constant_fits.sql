select * from {{ fit_rows('int_carcass_fits', 'constant') }}
order by all
