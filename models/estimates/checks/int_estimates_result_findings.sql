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

disagreements as (
    select
        *,
        if({{ is_share('quantity') }}, '{:.3f}', '{:,.0f}') as form,
    from {{ ref('method_agreement') }}
    where is_best_of_surveys and not agrees
),

scale_changes as (
    select
        population,
        changes_scale,
        scale_caution,
        min(year) as first_year,
        if(count(*) = 1, '', format('{} years from ', count(*)))
        || concat_ws(' to ', first_year, nullif(max(year), first_year)) as years,
    from {{ ref('history') }}
    where scale_caution is not null
    group by population, changes_scale, scale_caution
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
anti join estimates
    on
        estimates.estimate is not null
        and coalesce(choices.population, estimates.population) = estimates.population
        and coalesce(choices.year, estimates.year) = estimates.year
        and lower(coalesce(choices.quantity, estimates.quantity)) = estimates.quantity
        and lower(coalesce(choices.method, estimates.method)) = estimates.method
        and lower(coalesce(choices.source, estimates.source)) = lower(estimates.source)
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
{% for severity, condition in [
    ('warning', 'not has_few_recaptures'), ('note', 'has_few_recaptures')
] %}
    union all
    select
        {{ finding(severity, 'methods_disagree', none, "format(
            'Independent estimates of {} disagree: ' || form || ' by {} and ' || form || ' by {}.',
            concat_ws(', ', quantity, nullif(origin, 'all'), nullif(sex, 'all'), nullif(age, 'all')),
            estimate, if(method = 'reported', source, method),
            other_estimate, if(other_method = 'reported', other_source, other_method)
        )", value='quantity', file='null', line='null') }}
    from disagreements
    where {{ condition }}
{% endfor %}
union all
select
    {{ finding('warning', 'history_changes_scale', none, "format(
        'The history changes scale in {}. {} For a trend, use calibrated_history.',
        years, scale_caution
    )", year='first_year', file='null', line='null') }}
from scale_changes
where changes_scale
union all
select
    {{ finding('note', 'history_scale_unknown', none,
        "format('The history may change scale in {}. {}', years, scale_caution)",
        year='first_year', file='null', line='null') }}
from scale_changes
where changes_scale is null
