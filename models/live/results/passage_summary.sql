select
    population,
    year,
    counted_from,
    first_day,
    last_day,
    days_counted,
    days_filled,
    fish_seen,
    fish_filled,
    fish_filled / nullif(passage, 0) as share_filled,
    tails_from,
    passage,
    passage_se,
    removed,
    spawners,
from {{ fit_rows('int_live_fits', 'passage') }}
order by all
