with

scale_ages as (
    select * from {{ ref('scale_ages') }}
)

select {{ finding('error', 'age_counts_or_shares', 'scale_ages',
    "'Give a count in every row of the season, or a share in every row, and not both.'") }}
from scale_ages
qualify
    (count is null) = (share is null)
    or (count is null and count(count) over (partition by population, year) > 0)

union all

select {{ finding('error', 'age_shares_do_not_add_up', 'scale_ages',
    "format('The shares of {} {} add to {:.3f}, not 1.', population, year, sum(share))",
    'share', 'sum(share)', file='min(input_file)', line='min(input_line)') }}
from scale_ages
group by population, year
having abs(sum(share) - 1) > 0.0201 and count(count) = 0

union all

select {{ finding('warning', 'carcass_totals_disagree', 'scale_ages',
    "format('The ages of {} {} differ from those in carcasses, which are used.', "
    ~ "population, year)", file='min(input_file)', line='min(input_line)') }}
from scale_ages
left join {{ ref('int_carcass_scale_ages') }} as used using (population, year, age)
group by population, year
-- A season of shares has no counts, which -1 stands for.
having bool_or(
    coalesce(scale_ages.count, -1) != if(used.age is null, 0, coalesce(used.count, -1))
)
