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

rules_used as (
    select distinct
        rule_file as input_file,
        unnest(rule_lines) as input_line,
    from recoveries
),

terminal_escapements as (
    select * from {{ ref('terminal_escapements') }}
)

{% for table, population, year in [
    ('recovery_areas', 'stock', 'null'), ('indicator_tallies', 'stock', 'year')
] %}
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
    {{ 'union all' if not loop.last }}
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
    {{ file_finding(
        'note', 'area_rule_unused', 'recovery_areas',
        "'the rule takes no recovery, because none fits it or a narrower rule comes first: ' || "
        ~ some_values('coalesce(fishery, terminal_area)') ~ " || '.'",
    ) }}
from recovery_areas
anti join rules_used using (input_file, input_line)
where exists (from recoveries)
group by recovery_areas.input_file
