-- One row per problem in the tag and driver-stock tables.
with

recovery_areas as (
    select * from {{ ref('recovery_areas') }}
),

recoveries as (
    select * from {{ ref('int_tags_mapped_recoveries') }}
),

indicator_codes as (
    select distinct
        stock,
        {{ repaired_tag_code('tag_code') }} as tag_code,
    from {{ ref('indicator_tag_codes') }}
),

indicator_recoveries as (
    select
        recoveries.*,
        indicator_codes.stock,
    from recoveries
    inner join indicator_codes using (tag_code)
),

indicator_tallies as (
    select
        *,
        stock as population,
    from {{ ref('indicator_tallies') }}
),

fisheries as (
    select * from {{ ref('fisheries') }}
),

hatchery_releases as (
    select
        *,
        stock as population,
    from {{ ref('hatchery_releases') }}
),

stock_hatcheries as (
    select * from {{ ref('stock_hatcheries') }}
),

stock_releases as (
    select * from {{ ref('int_tags_stock_releases') }}
),

mark_rates as (
    select * from {{ ref('stock_mark_rates') }}
),

terminal_escapements as (
    select * from {{ ref('terminal_escapements') }}
),

streams as (
    select
        stock as population,
        year,
        origin,
        stream,
        sum(count) as fish,
        max(stream_weight) as weight,
        count(distinct stream_weight) as weights,
        min(input_file) as input_file,
        arg_min(input_line, (input_file, input_line)) as input_line,
    from {{ ref('terminal_age_samples') }}
    group by all
),

reported_ages as (
    select
        stock as population,
        year,
        distribution,
        origin,
        sum(proportion) as total,
        count(distinct sample_size) as sample_sizes,
        min(input_file) as input_file,
        arg_min(input_line, (input_file, input_line)) as input_line,
    from {{ ref('reported_age_distributions') }}
    group by all
)

select * from {{ ref('int_tags_rmis_findings') }}

{% for table, population, year in [
    ('recovery_areas', 'stock', 'null'), ('indicator_tallies', 'stock', 'year')
] %}
    union all
    select
        {{ finding(
            'error', 'fishery_or_terminal_area', table,
            "'Give either a fishery or a terminal_area, and not both.'",
            'fishery', 'fishery', population=population, year=year,
        ) }}
    from {{ table }}
    where (fishery is null) = (terminal_area is null)

    union all
    select
        {{ file_finding(
            'warning', 'tag_fishery_unknown', table,
            "'the fishery is not in the fisheries table, so its tags are left out of terminal '
            || 'runs: ' || " ~ some_values('fishery') ~ " || '.'",
            'fishery', 'fishery',
        ) }}
    from {{ table }}
    anti join fisheries using (fishery)
    where fishery is not null and exists (from fisheries)
    group by {{ table }}.input_file
{% endfor %}

union all
select
    {{ finding(
        'error', 'area_stock_for_fishery', 'recovery_areas',
        "'A fishery counts for every stock. Give a stock for a terminal_area only.'",
        'stock', 'stock', population='stock', year='null',
    ) }}
from recovery_areas
where fishery is not null and stock is not null

union all
select
    {{ finding(
        'error', 'area_dates_reversed', 'recovery_areas',
        "format('The rule ends on {}, before it starts.', ends_on)",
        'starts_on', 'starts_on', population='stock', year='null',
    ) }}
from recovery_areas
where starts_on > ends_on

union all
select
    {{ finding(
        'error', 'area_rules_conflict', 'recovery_areas',
        "format('The rules on lines {} send {:,} of the recoveries to different areas. Narrow one '
        || 'of them.', array_to_string(rule_lines, ' and '), count(*))",
        file='rule_file', line='rule_lines[1]', population='null', year='null',
    ) }}
from recoveries
where has_two_areas
group by rule_file, rule_lines

union all
select
    {{ file_finding(
        'note', 'recovery_unmapped', 'rmis_recoveries',
        "'no rule in recovery_areas fits the recovery.'",
        'recovery_location_code', 'rmis_location',
    ) }}
from recoveries
where fishery is null and terminal_area is null
group by input_file

union all
select
    {{ file_finding(
        'warning', 'indicator_recovery_unmapped', 'rmis_recoveries',
        "'an indicator tag is in none of the fisheries or terminal areas of its stock, and is left '
        || 'out. That is right for strays and other ocean fisheries. RMIS fisheries: ' || "
        ~ some_values("coalesce(cast(rmis_fishery as varchar), 'none')") ~ " || '.'",
        'recovery_location_code', 'rmis_location', population='stock', year='year',
    ) }}
from indicator_recoveries
where
    (fishery is null and terminal_area is null) or not list_contains(terminal_stocks, stock)
group by input_file, stock, year

union all
select
    {{ file_finding(
        'warning', 'recovery_date_too_vague', 'rmis_recoveries',
        "'the date is not precise enough to say whether its rule in recovery_areas holds, so the '
        || 'recovery is in no area.'",
        'recovery_date', 'recovery_date',
    ) }}
from recoveries
where has_vague_date
group by input_file

union all
select
    {{ finding(
        'error', 'tags_without_sampling', 'indicator_tallies',
        "'Tags were recovered, so the share examined for tags cannot be zero.'",
        'expanded_tags', 'indicator_tallies.expanded_tags', row='indicator_tallies',
    ) }}
from indicator_tallies
left join fisheries using (fishery, year)
where
    indicator_tallies.expanded_tags > 0
    and coalesce(indicator_tallies.sampling_fraction, fisheries.cwt_sampling_fraction) = 0

union all
select
    {{ finding(
        'error', 'more_marked_than_released', 'hatchery_releases',
        "format('{:,} fish were marked, but only {:,} were released.', marked, released)",
        'marked', 'marked', year='brood_year',
    ) }}
from hatchery_releases
where marked > released

union all
select
    {{ finding(
        'warning', 'release_totals_disagree', 'hatchery_releases',
        "format('RMIS has {:,} marked of {:,} released, which is used in place of this row.',
        mark_rates.marked, mark_rates.released)",
        'released', 'hatchery_releases.released', row='hatchery_releases', year='brood_year',
    ) }}
from hatchery_releases
inner join mark_rates using (population, brood_year)
where
    hatchery_releases.released <> mark_rates.released
    or hatchery_releases.marked <> mark_rates.marked

union all
select
    {{ finding(
        'warning', 'hatchery_without_release', 'stock_hatcheries',
        "'No release in rmis_releases has this hatchery, species and run.'",
        'hatchery', 'hatchery', population='stock', year='null',
    ) }}
from stock_hatcheries
anti join stock_releases using (input_file, input_line)

union all
select
    {{ finding(
        'error', 'stock_marks_differ', 'stock_hatcheries',
        "'The hatcheries of one stock must share one kind of mark.'",
        'mark', 'mark', population='stock', year='null',
    ) }}
from stock_hatcheries
qualify mark <> first(mark) over (partition by stock order by input_file, input_line)

union all
select
    {{ finding(
        'error', 'more_examined_than_escaped', 'terminal_escapements',
        "format('{:,} carcasses were examined, which is more than the escapement.',
        carcasses_examined)",
        'escapement', 'escapement', population='terminal_area',
    ) }}
from terminal_escapements
where carcasses_examined > escapement

union all
select
    {{ finding(
        'warning', 'escapement_area_unknown', 'terminal_escapements',
        "'No rule in recovery_areas has this terminal area, so the row is not used.'",
        'terminal_area', 'terminal_area', population='terminal_area',
    ) }}
from terminal_escapements
anti join recovery_areas using (terminal_area)

union all
select
    {{ finding(
        'error', 'stream_weight_unusable', 'terminal_age_samples',
        "case
            when weights > 1 then 'The stream has more than one weight.'
            when weight is null then 'Other streams of this year have a weight, and this has none.'
            else 'No stream with aged fish has a weight above zero.'
        end",
        'stream_weight', 'stream',
    ) }}
from streams
window season as (partition by population, year, origin)
qualify
    weights > 1
    or (weight is null and count(weight) over season > 0)
    or (fish > 0 and sum(weight * fish) over season = 0)

union all
select
    {{ finding(
        'warning', 'stream_without_ages', 'terminal_age_samples',
        "'The stream has no aged fish, so the other streams stand for it.'", 'stream', 'stream',
    ) }}
from streams
where fish = 0

union all
select
    {{ finding(
        'error', 'age_proportions_total', 'reported_age_distributions',
        "format('The proportions of {} add to {:.3f}, not to 1.', distribution, total)",
        'proportion',
    ) }}
from reported_ages
-- The slack is for proportions rounded to whole percentages.
where abs(total - 1) > 0.03

union all
select
    {{ finding(
        'error', 'age_sample_sizes_differ', 'reported_age_distributions',
        "format('{} has more than one sample size. Give the fish aged at all ages together.',
        distribution)",
        'sample_size',
    ) }}
from reported_ages
where sample_sizes > 1
