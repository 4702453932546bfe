select * from {{ fit_rows('int_carcass_fits', 'open_weeks') }}
order by all
