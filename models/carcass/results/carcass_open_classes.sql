select * from {{ fit_rows('int_carcass_fits', 'open_classes') }}
order by all
