-- One row per baseline stock and stock that its fish could be taken for.
select
    stock,
    assigned_stock,
    fish,
    mean_probability,
    stock_fish,
    dealt_fish,
from {{ ref('int_mixed_stock_analysis') }}
where part = 'confusion'
order by stock, assigned_stock
