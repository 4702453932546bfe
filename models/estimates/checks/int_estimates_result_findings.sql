with

choices as (
    select * from {{ ref('preferred_methods') }}
),

goals as (
    select * replace (lower(age) as age) from {{ ref('escapement_goals') }}
),

reported as (
    select * replace (lower(quantity) as quantity) from {{ ref('reported_estimates') }}
),

estimates as (
    select * from {{ ref('int_estimates') }}
),

spawners as (
    select * from estimates
    where quantity = 'spawners'
),

quantities as (
    select name as quantity from {{ ref('glossary') }}
    where kind = 'quantity'
)

select
    {{ finding('warning', 'choice_fits_no_estimate', 'preferred_methods',
        "'No estimate fits this row, so the default order holds.'",
        column_name='method', value='coalesce(method, source)') }}
from choices
anti join estimates on {{ choice_fits('choices', 'estimates') }}
union all
select
    {{ finding('warning', 'goal_fits_no_estimate', 'escapement_goals',
        "'No spawners are estimated for this population, origin and age: the goal is not judged.'",
        column_name='population', value='population', year='null') }}
from goals
anti join spawners using (population, origin, age)
union all
select
    {{ finding('warning', 'unknown_quantity', 'reported_estimates',
        "'The glossary table has no such quantity, so the figure stands apart from ours.'",
        column_name='quantity', value='quantity') }}
from reported
anti join quantities using (quantity)
