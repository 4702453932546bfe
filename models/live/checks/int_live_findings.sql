{% set factors = [
    ('survey_life_days', 'survey_life_se_days'), ('observer_efficiency', 'observer_efficiency_se'),
    ('harvest_above', 'harvest_above_se'),
] %}
{% set of_a_whole_season = [
    'run_starts_on', 'run_ends_on', 'brood_removed', 'harvest_above', 'harvest_above_se',
    'harvest_between_sites', 'jack_max_length_mm', 'min_length_mm', 'split_length_mm',
] %}

with

passage as (
    select
        *,
        started_at::date as day,
    from {{ ref('passage_counts') }}
),

fish as (
    select * from {{ ref('live_tagging_fish') }}
),

surveys as (
    select * from {{ ref('live_counts') }}
),

seasons as (
    select * from {{ ref('live_seasons') }}
),

spans as (
    select
        *,
        if(minutes_counted is null, day, started_at) as span_start,
        span_start + to_seconds(60 * coalesce(minutes_counted, 1440)) as span_end,
    from passage
    where count is not null
),

periods as (
    select
        *,
        lag(span_end) over in_order as last_end,
        lag(input_line) over in_order as last_line,
    from spans
    window in_order as (partition by population, year, site order by span_start, started_at)
),

sites as (
    select
        population,
        year,
        site,
        min(input_file) as input_file,
        list(distinct day) filter (where count is not null) as days,
        count_if(count = 1) >= 5 and count_if(count = 0) = 0 and count(count) = count(*)
        and count(*) < 0.9 * (max(day) - min(day) + 1) * if(max(minutes_counted) <= 60, 24, 1)
            as lacks_zeros,
    from passage
    group by all
),

tags as (
    select
        *,
        count(*) over same_tag as rows_of_tag,
        row_number() over (same_tag order by captured_on, input_file, input_line) as row_of_tag,
        max(fate) over (partition by population, year, upper(tag_id)) as fate_of_tag,
    from fish
    where lower(tag_id) not in ('lost', 'tl', 'unreadable')
    window same_tag as (partition by population, year, event, upper(tag_id))
),

-- The first row with a doubt stands for its season.
doubts as (
    select
        *,
        case
            when event = 1 and row_of_tag > 1 then 'repeated'
            when status = 'tag_unknown' then 'unknown'
            when status = 'seen_again' then 'again'
        end as doubt,
        count(*) over same_doubt as alike,
        alike / count(*) over (partition by population, year, event) as share_of_tags,
    from tags
    window same_doubt as (partition by population, year, doubt)
    qualify row_number() over (same_doubt order by input_file, input_line) = 1
),

unnumbered_marks as (
    select * from fish
    where event = 1
    qualify tag_id is null and count(tag_id) over (partition by population, year) > 0
),

studies as (
    select
        population,
        year,
        min(input_file) as input_file,
        sum(if(status in ('recaptured', 'tag_lost', 'tag_unknown'), count, 0)) as found,
        sum(if(status = 'marked', count, 0)) as marks,
    from fish
    group by all
),

counted as (
    select distinct columns(['population', 'year', 'reach']) from surveys
    {% for rows in ['passage', 'fish', ref('barrier_counts')] %}
        union all by name
        select distinct columns(['population', 'year']) from {{ rows }}
    {% endfor %}
)

{% for rows, table, date in [
    ('passage', 'passage_counts', 'started_at'),
    ('fish', 'live_captures', 'captured_on'),
    ('surveys', 'live_counts', 'surveyed_on'),
    ('seasons', 'live_seasons', 'run_starts_on'),
    ('seasons', 'live_seasons', 'run_ends_on'),
] %}
    select
        {{ finding('error', 'date_outside_spawning_year', table, "format(
            'The date {} is outside spawning year {}, which may run from the November before it '
            || 'to the June after it.', " ~ date ~ "::date, year)", date, date) }},
    from {{ rows }}
    where {{ date }}::date not between make_date(year - 1, 11, 1) and make_date(year + 1, 6, 30)
    union all
{% endfor %}

select
    {{ finding('error', 'counts_overlap', 'passage_counts', "format(
        'This count begins before the one on line {} ends. A count of less than a day needs its '
        || 'minutes_counted, and counts side by side need a site.', last_line
    )", 'started_at', 'started_at') }},
from periods
where span_start < last_end

union all
select
    {{ finding('error', 'count_without_minutes', 'passage_counts',
        "'No minutes were counted, so the count must be empty.'", 'count', 'count') }},
from spans
where minutes_counted = 0

union all
select
    {{ finding('error', 'fish_outside_run_dates', 'passage_counts',
        "'Fish passed on this day, which is outside the run dates in live_seasons.'",
        'started_at', 'started_at', row='passage') }},
from passage
inner join seasons using (population, year)
where
    passage.count > 0
    and (passage.day < seasons.run_starts_on or passage.day > seasons.run_ends_on)

union all
select
    {{ finding('warning', 'zero_counts_left_out', 'passage_counts',
        "'The season has gaps and many counts of 1, but no count of 0. A time with no row is taken '
        || 'as missed, and is filled in. Add a 0 wherever you watched and no fish passed.'",
        'count', line='null') }},
from sites
where lacks_zeros

union all
select
    {{ finding('warning', 'sites_take_turns', 'passage_counts', "format(
        'Sites {} and {} seldom count on the same day. Each is filled in and the two are added, so '
        || 'give them one name if one stood in for the other.',
        coalesce(sites.site, '(empty)'), others.site
    )", 'site', 'others.site', row='sites', line='null') }},
from sites
inner join sites as others using (population, year)
where
    coalesce(sites.site, '') < others.site
    and 2 * len(list_intersect(sites.days, others.days)) < least(len(sites.days), len(others.days))

union all
select
    {{ finding('error', 'counted_fish_has_tag', 'live_captures', "format(
        'Tag {} has a count of {}. A row with a tag number is one fish.', tag_id, count
    )", 'count', 'count') }},
from tags
where count != 1

union all
select
    {{ finding('error', 'fate_in_second_event', 'live_captures',
        "'A fate belongs on the row of event 1, for a mark that left before event 2.'",
        'fate', 'fate') }},
from fish
where event = 2 and fate is not null

union all
select
    {{ finding('error', 'removed_mark_recaptured', 'live_captures', "format(
        'Tag {} is found in event 2, but its fate in event 1 is {}.', tag_id, fate_of_tag
    )", 'tag_id', 'tag_id') }},
from tags
where status = 'recaptured' and fate_of_tag is not null

union all
select
    {{ finding('error', 'recaptured_before_marking', 'live_captures', "format(
        'Tag {} is found on {}, but was put on a fish on {}.', tag_id, captured_on, marked_on
    )", 'captured_on', 'captured_on') }},
from tags
where captured_on < marked_on

union all
select
    {{ finding('error', 'tag_is_no_number', 'live_captures', "format(
        '{} is on {} rows of event 2, and on none of event 1. Leave tag_id empty for an unmarked '
        || 'fish, and write lost for a marked one whose number is unknown.', tag_id, rows_of_tag
    )", 'tag_id', 'tag_id') }},
from tags
where status = 'tag_unknown' and rows_of_tag > 1

{% for name, condition in [
    ('tag_put_on_twice', 'share_of_tags <= 0.02'),
    ('many_tags_put_on_twice', 'share_of_tags > 0.02'),
] %}
    union all
    select
        {{ finding('warning', name, 'live_captures', "format(
            'Tag {} is on an earlier row of event 1 too, and each row counts as a marked fish. '
            || 'Delete the later row if it is the same fish. Rows like it: {}.', tag_id, alike
        )", 'tag_id', 'tag_id') }},
    from doubts
    where doubt = 'repeated' and {{ condition }}
{% endfor %}

{% for name, condition in [
    ('live_tag_unknown', 'share_of_tags <= 0.1'), ('many_live_tags_unknown', 'share_of_tags > 0.1'),
] %}
    union all
    select
        {{ finding('warning', name, 'live_captures', "format(
            'Tag {} is not in event 1. It counts as a recapture with a misread number, so empty '
            || 'the cell if the tag is not yours. Rows like it: {}.', tag_id, alike
        )", 'tag_id', 'tag_id') }},
    from doubts
    where doubt = 'unknown' and {{ condition }}
{% endfor %}

union all
select
    {{ finding('note', 'live_tag_seen_again', 'live_captures', "format(
        'Tag {} was already found in event 2, and counts once. Rows like it: {}.', tag_id, alike
    )", 'tag_id', 'tag_id') }},
from doubts
where doubt = 'again'

union all
select
    {{ finding('warning', 'marked_without_tag', 'live_captures',
        "'This fish of event 1 has no tag_id, and counts as marked. Delete such rows if they are not.'",
        'tag_id') }},
from unnumbered_marks
qualify row_number() over (partition by population, year order by input_file, input_line) = 1

union all
select
    {{ finding('error', 'more_recaptures_than_marks', 'live_captures', "format(
        'Event 2 found {} marked fish, but event 1 left only {} in the river.', found, marks
    )", file='input_file', line='null') }},
from studies
where found > marks

union all
select
    {{ finding('error', 'assumed_zero_has_fish', 'live_counts',
        "'A row with is_assumed_zero must have a count of 0.'", 'count', 'count') }},
from surveys
where is_assumed_zero and count is distinct from 0

union all
select
    {{ finding('error', 'count_without_reach', 'live_counts',
        "'Other counts of this season name a reach. Reaches are added, so this one needs its own.'",
        'reach') }},
from surveys
qualify reach is null and count(reach) over (partition by population, year) > 0

{% for factor, se in factors %}
    union all
    select
        {{ finding('error', 'error_exceeds_factor', 'live_seasons',
            "'This standard error needs " ~ factor ~ " on its row, and may not be larger.'",
            se, se) }},
    from seasons
    where {{ se }} > coalesce({{ factor }}, -1)
{% endfor %}

union all
select
    {{ finding('error', 'run_ends_before_it_starts', 'live_seasons',
        "'run_ends_on is before run_starts_on.'", 'run_ends_on', 'run_ends_on') }},
from seasons
where run_ends_on < run_starts_on

union all
select
    {{ finding('error', 'season_figure_on_reach', 'live_seasons',
        "'A row with a reach holds only survey life and observer efficiency, with their errors.'",
        'reach', 'reach') }},
from seasons
where
    reach is not null
    and (not is_used_in_calibration or concat({{ of_a_whole_season | join(', ') }}) != '')

union all
select
    {{ finding('warning', 'live_season_without_counts', 'live_seasons',
        "'No count or capture of live fish fits this row, so it is not used.'",
        'population', "concat_ws(', ', population, year, reach)") }},
from seasons
anti join counted
    on
        seasons.population = counted.population and seasons.year = counted.year
        and (seasons.reach is null or seasons.reach = counted.reach)
