-- Shares add to 1, and no fishery fish is both analysed and excluded.
with

composition as (

    select * from {{ ref('stock_composition') }}
    where method != 'reported'

),

fish as (

    select sample_id from {{ ref('stock_assignments') }}
    where is_preferred
    union all
    select sample_id from {{ ref('mixed_stock_exclusions') }}
    where role = 'fishery'

)

select
    'proportions add to 1' as rule,
    concat_ws(' ', fishery, year, method) as example,
from composition
group by fishery, year, method
having abs(sum(proportion) - 1) > 1e-6 or min(adjusted_proportion) < 0

union all

select
    'a confusion row adds to its fish and to 1' as rule,
    stock as example,
from {{ ref('baseline_confusion') }}
group by stock
having sum(fish) != max(stock_fish) or abs(sum(mean_probability) - 1) > 1e-6

union all

select
    'a fish is analysed or excluded, not both' as rule,
    sample_id as example,
from fish
group by sample_id
having count(*) > 1
