with

carcasses as (
    select * from {{ ref('carcasses') }}
),

recoveries as (
    select * from {{ ref('carcass_recoveries') }}
),

sightings as (
    select * from {{ ref('carcass_sightings') }}
),

tags as (
    select
        population,
        year,
        tag_id,
        count(*) as times_applied,
        min({ 'file': input_file, 'line': input_line }) as first_row,
    from carcasses
    where tag_id is not null
    group by all
),

seasons as (
    select
        population,
        year,
        quantile_disc(surveyed_on, 0.5) as middle_day,
        bool_or(survey_period is not null) as has_periods,
    from carcasses
    group by all
),

dated_rows as (
    {% for table, alias in [('carcasses', 'carcasses'), ('carcass_recoveries', 'recoveries')] %}
        select
            '{{ table }}' as table_name,
            population,
            year,
            surveyed_on,
            survey_period,
            input_file,
            input_line,
        from {{ alias }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

dates_and_periods as (
    select
        dated_rows.*,
        abs(year(dated_rows.surveyed_on) - year) > 1 as is_outside_season,
        abs(dated_rows.surveyed_on - seasons.middle_day) as days_from_middle,
        (dated_rows.survey_period is not null) != seasons.has_periods as is_period_mixed,
    from dated_rows
    left join seasons using (population, year)
    where is_outside_season or days_from_middle > 200 or is_period_mixed
),

repeated_tags as (
    select {{ finding('error', 'tag_applied_twice', 'carcasses',
        "format('Tag {} was already applied at line {} of {}. Each carcass needs its own tag.', "
        ~ "tag_id, tags.first_row.line, tags.first_row.file)", 'tag_id', 'tag_id') }}
    from carcasses
    inner join tags using (population, year, tag_id)
    where
        tags.times_applied > 1
        and (carcasses.input_file, carcasses.input_line) != tags.first_row
),

early_recoveries as (
    select {{ finding('error', 'recovery_before_tagging', 'carcass_recoveries',
        "format('Tag {} is recovered on {} (week {}), before it is applied on {} (week {}) at "
        ~ "line {} of {}.', tag_id, surveyed_on, week, tagged_on, tag_week, "
        ~ "tags.first_row.line, tags.first_row.file)", 'surveyed_on', 'surveyed_on') }}
    from sightings
    inner join tags using (population, year, tag_id)
    where sightings.treatment = 'before_tagging'
),

unknown_tags as (
    select {{ finding('warning', 'unknown_tag', 'carcass_recoveries',
        "format('No carcass of {} {} has tag {}. It is taken as misread, and counts as a "
        ~ "recovery whose week of tagging is unknown.', population, year, tag_id)",
        'tag_id', 'tag_id') }}
    from sightings
    where treatment = 'unknown_tag'
),

sightings_after_chop as (
    select {{ finding('warning', 'sighting_after_chop', 'carcass_recoveries',
        "format('Tag {} is seen on {}, after its carcass was chopped. A chop ends a history, so "
        ~ "this sighting is left out.', tag_id, surveyed_on)", 'tag_id', 'tag_id') }}
    from sightings
    where treatment = 'after_chop'
),

recoveries_alone as (
    select {{ finding('warning', 'recoveries_without_carcasses', 'carcass_recoveries',
        "format('{} {} has no rows in carcasses, so its recoveries ({} in all) are left out.', "
        ~ "population, year, count(*))", file='input_file', line='min(input_line)') }}
    from sightings
    where treatment = 'no_carcasses'
    group by population, year, input_file
),

unreadable_tags as (
    select {{ finding('note', 'unreadable_tags', 'carcass_recoveries',
        "format('Recoveries with an unreadable tag: {}. Each counts as one recovery, shared among "
        ~ "the weeks of tagging as the readable tags of its week are.', count(*))",
        'tag_id', line='min(input_line)') }}
    from sightings
    where treatment = 'unreadable'
    group by population, year, input_file
),

files_without_tags as (
    select {{ finding('error', 'no_tag_ids', 'carcass_recoveries',
        "'No row has a tag_id. Check the header, and write unreadable where a tag was not read.'",
        'tag_id', line='min(input_line)', population='min(population)', year='min(year)') }}
    from recoveries
    group by input_file
    having count(tag_id) = 0
),

rows_in_both as (
    select {{ finding('error', 'row_read_twice', 'carcass_recoveries',
        "format('This row is read both as a new carcass and as a recovery ({} like it). Choose the "
        ~ "rows of each table with keep or drop in salmonrun.toml.', count(*))",
        row='recoveries', line='min(recoveries.input_line)') }}
    from recoveries
    semi join carcasses
        on
            recoveries.input_file = carcasses.input_file
            and recoveries.input_line = carcasses.input_line
            and carcasses.count > 0
            and coalesce(recoveries.tag_id = carcasses.tag_id, true)
    group by recoveries.population, recoveries.year, recoveries.input_file
),

period_spans as (
    select
        population,
        year,
        survey_period,
        max(surveyed_on) as last_day,
        arg_max(input_file, surveyed_on) as input_file,
        arg_max(input_line, surveyed_on) as input_line,
        min(last_day) over (
            partition by population, year order by survey_period
            rows between 1 following and unbounded following
        ) as later_period_ends_on,
    from carcasses
    where survey_period is not null
    group by population, year, survey_period
),

restarted_periods as (
    select {{ finding('warning', 'survey_periods_restart', 'carcasses',
        "format('Period {} is surveyed on {}, after a later period ended on {}. Number the passes "
        ~ "through the whole season and river.', survey_period, last_day, later_period_ends_on)",
        'survey_period', 'survey_period') }}
    from period_spans
    where last_day > later_period_ends_on
    qualify row_number() over (partition by population, year order by survey_period) = 1
),

tagged_batches as (
    select {{ finding('error', 'tag_on_a_batch', 'carcasses',
        "format('Tag {} is on one carcass, but the count is {}.', tag_id, count)",
        'count', 'count') }}
    from carcasses
    where tag_id is not null and count != 1
),

{% for table in ['carcasses', 'carcass_recoveries'] %}
    {{ table }}_dates as (
        select {{ finding('error', 'date_outside_season', table,
            "format('{} cannot belong to spawning year {}.', surveyed_on, year)",
            'surveyed_on', 'surveyed_on') }}
        from dates_and_periods
        where table_name = '{{ table }}' and is_outside_season
        union all
        select {{ finding('warning', 'date_far_from_survey', table,
            "format('{} is {} days from the middle of the survey. It is used as it stands.', "
            ~ "surveyed_on, days_from_middle)", 'surveyed_on', 'surveyed_on') }}
        from dates_and_periods
        where table_name = '{{ table }}' and days_from_middle > 200 and not is_outside_season
        union all
        select {{ finding('error', 'survey_period_incomplete', table,
            "format('Some carcasses and recoveries of {} {} have a survey_period and some have "
            ~ "none. Give it in every row or in none.', population, year)",
            'survey_period', line='min(input_line)') }}
        from dates_and_periods
        where table_name = '{{ table }}' and is_period_mixed
        group by population, year, input_file
    ),
{% endfor %}

code_conflicts as (
    select {{ finding('error', 'cwt_status_conflict', 'carcasses',
        "format('The cwt_status is {}, but there is {} cwt_code.', cwt_status, "
        ~ "if(cwt_code is null, 'no', 'a'))", 'cwt_status', 'cwt_status') }}
    from carcasses
    where (cwt_status = 'read') != (cwt_code is not null)
),

unplaced_carcasses as (
    select {{ finding('warning', 'carcasses_without_reach', 'carcasses',
        "format('{} of the {} carcasses of {} {} have no reach, so they count towards spawners but "
        ~ "towards no density.', sum(count) filter (reach is null), sum(count), population, year)",
        'reach', file='min(input_file) filter (reach is null)', line='null') }}
    from carcasses
    where count > 0
    group by population, year
    having count(reach) between 1 and count(*) - 1
),

clips_alone as (
    select {{ finding('warning', 'only_clipped_carcasses', 'carcasses',
        "format('Every carcass of {} {} that was examined for a clip has one. Empty means not "
        ~ "examined, so write false for an intact fin.', population, year)",
        'is_ad_clipped', file='min(input_file)', line='null') }}
    from carcasses
    group by population, year
    having bool_and(is_ad_clipped) and count(is_ad_clipped) < count(*)
)

{% for name in [
    'repeated_tags', 'early_recoveries', 'unknown_tags', 'sightings_after_chop', 'recoveries_alone',
    'unreadable_tags', 'files_without_tags', 'tagged_batches', 'carcasses_dates',
    'carcass_recoveries_dates', 'code_conflicts', 'unplaced_carcasses', 'clips_alone',
    'rows_in_both', 'restarted_periods',
] %}
    select * from {{ name }}
    {{ 'union all' if not loop.last }}
{% endfor %}
