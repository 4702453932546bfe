with

recoveries as (
    select * from {{ ref('tag_recoveries') }}
),

recovery_tallies as (
    select * from {{ ref('int_tags_recovery_tallies') }}
),

indicator_tallies as (
    select
        *,
        stock as population,
        coalesce(fishery, terminal_area) as area,
    from {{ ref('indicator_tallies') }}
),

indicator_tags as (
    select * from {{ ref('indicator_tags') }}
),

fisheries as (
    select * from {{ ref('driver_stock_fisheries') }}
),

reported_ages as (
    select
        *,
        stock as population,
    from {{ ref('reported_age_distributions') }}
),

counted_ages as (
    select * from {{ ref('age_distributions') }}
    where basis = 'counts'
),

recovered_areas as (
    select
        population,
        year,
        coalesce(fishery, terminal_area) as area,
        age,
        expanded_tags,
    from indicator_tags
    where basis = 'rmis'
),

replaced_tallies as (
    select indicator_tallies.* from indicator_tallies
    semi join recovered_areas using (population, year, area)
)

select
    {{ file_finding(
        'warning', 'recovery_unexpanded', 'rmis_recoveries',
        "'the tag has no expansion, and nothing supplies one. For escapement, give the area in '
        || 'recovery_areas and its counts in terminal_escapements. A rack or trap needs an area of '
        || 'its own, with its rmis_fishery. Areas: ' || "
        ~ some_values("coalesce(fishery, terminal_area, 'none')") ~ " || '.'",
        'number_cwt_estimated',
    ) }}
from recoveries
where tag_status = 1 and expansion is null
group by input_file

union all
select
    {{ file_finding(
        'note', 'expansion_supplied', 'rmis_recoveries',
        "'the empty expansion was supplied from ' || case expansion_basis
        when 'escapement' then 'escapement over carcasses examined.'
        when 'pass_through' then 'the sample type: a pass-through tag stands for itself.'
        else 'the catch/sample record.' end",
        'number_cwt_estimated',
    ) }}
from recoveries
where expansion_basis <> 'reported'
group by input_file, expansion_basis

union all
select
    {{ finding(
        'warning', 'tag_tallies_disagree', 'indicator_tallies',
        "format('The RMIS recoveries of age {} in {} expand to {:.2f}, which is used instead.',
        age, area, coalesce(recovered_areas.expanded_tags, 0))",
        'expanded_tags', 'replaced_tallies.expanded_tags', row='replaced_tallies',
    ) }}
from replaced_tallies
left join recovered_areas using (population, year, area, age)
where abs(replaced_tallies.expanded_tags - coalesce(recovered_areas.expanded_tags, 0)) > 0.5

{% set no_row = {'file': 'null', 'line': 'null'} %}
union all
select
    {{ finding(
        'note', 'tag_tallies_preferred', 'indicator_tallies',
        "format('Some RMIS recoveries in {} have no expansion, so its tallies are used instead.',
        coalesce(fishery, terminal_area))",
        **no_row
    ) }}
from recovery_tallies
semi join indicator_tags
    on
        indicator_tags.basis = 'tallies'
        and recovery_tallies.population = indicator_tags.population
        and recovery_tallies.year = indicator_tags.year
        and recovery_tallies.fishery is not distinct from indicator_tags.fishery
        and recovery_tallies.terminal_area is not distinct from indicator_tags.terminal_area
group by all

union all
select
    {{ finding(
        'warning', 'terminal_tags_from_both', 'indicator_tallies',
        "'The terminal run adds RMIS recoveries to tallies of other terminal areas. If those are '
        || 'the same fish, give the areas the same name.'",
        **no_row
    ) }}
from indicator_tags
where terminal_area is not null
group by population, year
having count(distinct basis) > 1

union all
select
    {{ finding(
        'warning', 'indicator_without_proportions', none,
        "'The stock has indicator tags, but no mixed stock analysis has a stock of this name, '
        || 'so it has no terminal run.'",
        year='null', **no_row
    ) }}
from indicator_tags
anti join fisheries using (population)
group by population

union all
select
    {{ finding(
        'note', 'fishery_left_out', none,
        "format('The {} fishery is left out of the terminal run: {}.', fishery, exclusion_reason)",
        'fishery', 'fishery', **no_row
    ) }}
from fisheries
where exclusion_reason is not null

union all
select
    {{ finding(
        'warning', 'marked_beyond_release_rate', none,
        "format('{:.0f}% of the catch is marked, but only {:.0f}% of the hatchery releases were, '
        || 'which leaves no room for natural fish.', 100 * marked_fraction,
        100 * release_mark_rate)",
        **no_row
    ) }}
from {{ ref('marked_fractions') }}
where fishery = 'all' and exceeds_release_rate

union all
select
    {{ finding(
        'warning', 'indicator_ages_differ', none,
        "format('Age {} is {:.0f}% of ages {} and {} in the indicator''s catch, against {:.0f}% '
        || 'projected ({}). The indicator may not stand for the stock, so neither these ages nor a '
        || 'total of them can be published as they are.',
        younger_age, 100 * observed_fraction, younger_age, older_age, 100 * projected_fraction,
        coalesce(format('p = {:.3f}', p_value), 'with no sample size to test it'))",
        **no_row
    ) }}
from {{ ref('age_diagnostics') }}
-- Without a test, a gap of ten points is twice what samples of a few hundred fish give by chance.
where coalesce(p_value < 0.05, abs(difference) > 0.1)
qualify row_number() over (partition by population, year order by basis, origin) = 1

union all
select
    {{ finding(
        'warning', 'age_distributions_disagree', 'reported_age_distributions',
        "format('The counts put age {} at {:.3f} of {}. The diagnostic from counts uses that.',
        age, counted_ages.proportion, distribution)",
        'proportion', 'reported_ages.proportion', row='reported_ages',
    ) }}
from reported_ages
inner join counted_ages using (population, year, distribution, origin, age)
where abs(reported_ages.proportion - counted_ages.proportion) > 0.005
