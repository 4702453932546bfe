with

aged_fish as (

    select * from {{ ref('stock_assignments') }}
    where is_preferred and age is not null

),

reported as (

    select * from {{ ref('aged_samples') }}

)

select
    fishery,
    year,
    stock,
    age,
    count(*) filter (is_marked)::integer as marked,
    count(*) filter (not is_marked)::integer as unmarked,
    count(*) filter (is_marked is null)::integer as mark_unknown,
from aged_fish
where is_assigned
group by all

union all

select
    reported.fishery,
    reported.year,
    reported.stock,
    reported.age,
    reported.marked,
    reported.unmarked,
    0 as mark_unknown,
from reported
anti join aged_fish using (fishery, year)
