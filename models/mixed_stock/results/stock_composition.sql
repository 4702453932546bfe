select
    * exclude (cautions),
    {{ caution_text() }} as caution,
from {{ ref('int_mixed_stock_composition') }}
order by fishery, year, stock, method
