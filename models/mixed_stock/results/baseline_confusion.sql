select
    stock,
    assigned_stock,
    fish,
    mean_probability,
    stock_fish,
    dealt_fish,
from {{ fit_rows('int_mixed_stock_fits', 'confusion', 'fishery, year') }}
order by stock, assigned_stock
