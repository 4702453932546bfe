-- One row per problem in the carcass and scale tables.
with

tallies as (
    select * from {{ ref('carcass_tallies') }}
),

weekly_tallies as (
    select * from {{ ref('carcass_weekly_tallies') }}
),

weekly_recoveries as (
    select * from {{ ref('carcass_weekly_recoveries') }}
),

seasons as (
    select * from {{ ref('carcass_seasons') }}
),

unsurveyed as (
    select * from {{ ref('unsurveyed_reaches') }}
),

scale_ages as (
    select * from {{ ref('scale_ages') }}
),

counts as (
    select * from {{ ref('carcass_counts') }}
),

density as (
    select * from {{ ref('carcass_density') }}
),

samples as (
    select * from {{ ref('int_carcass_samples') }}
),

tags_by_week as (
    select
        population,
        year,
        week,
        sum(tagged) as tagged,
    from weekly_tallies
    group by all
),

-- Each season's tallies as its other tables give them, to hold against the ones that win.
other_tallies as (
    select
        * exclude (input_file, input_line),
        'carcass_tallies' as stated_in,
        input_file,
        input_line,
    from tallies
    union all by name
    select
        population,
        year,
        sum(captured) as captured,
        sum(tagged) as tagged,
        'carcass_weekly_tallies' as stated_in,
        min(input_file) as input_file,
    from weekly_tallies
    group by all
    union all by name
    select
        population,
        year,
        sum(recovered) as recovered,
        'carcass_weekly_recoveries' as stated_in,
        min(input_file) as input_file,
    from weekly_recoveries
    group by all
),

parts_above_wholes as (
    {% for table, alias, part, whole in [
        ('carcass_tallies', 'tallies', 'recovered', 'tagged'),
        ('carcass_tallies', 'tallies', 'tagged', 'captured'),
        ('carcass_weekly_tallies', 'weekly_tallies', 'tagged', 'captured'),
        ('carcass_seasons', 'seasons', 'ad_clipped', 'examined_for_clips'),
        ('carcass_seasons', 'seasons', 'snouts_taken', 'ad_clipped'),
        ('carcass_seasons', 'seasons', 'cwts_found', 'snouts_taken'),
        ('carcass_seasons', 'seasons', 'cwts_read', 'cwts_found'),
    ] %}
        select {{ finding('error', 'count_above_its_whole', table,
            "format('" ~ part ~ " ({}) cannot exceed " ~ whole ~ " ({}).', "
            ~ part ~ ", " ~ whole ~ ")", part, part) }}
        from {{ alias }}
        where {{ part }} > {{ whole }}
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

values_without_partners as (
    {% for table, alias, given, needed in [
        ('carcass_seasons', 'seasons', 'ad_clipped', 'examined_for_clips'),
        ('carcass_seasons', 'seasons', 'expanded_hatchery_carcasses', 'examined_for_clips'),
        ('carcass_seasons', 'seasons', 'partly_spawned_females', 'fully_spawned_females'),
        ('unsurveyed_reaches', 'unsurveyed', 'variance', 'spawners'),
    ] %}
        select {{ finding('error', 'value_without_its_partner', table,
            "'" ~ given ~ " is given, so " ~ needed ~ " is needed too.'", needed) }}
        from {{ alias }}
        where {{ given }} is not null and {{ needed }} is null
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

recovery_files as (
    select
        population,
        year,
        'carcasses' as counted_from,
        'carcass_recoveries' as table_name,
        min(input_file) as input_file,
    from {{ ref('carcass_recoveries') }}
    group by all
    union all
    select
        population,
        year,
        'carcass_weekly_tallies' as counted_from,
        stated_in as table_name,
        input_file,
    from other_tallies
    where stated_in = 'carcass_weekly_recoveries'
),

too_many_recoveries as (
    {% for table in ['carcass_recoveries', 'carcass_weekly_recoveries'] %}
        select {{ finding('error', 'more_recovered_than_tagged', table,
            "format('{} {} has {} recoveries, unreadable and unknown tags included, but only {} "
            ~ "tagged carcasses.', population, year, recovered, coalesce(tagged, 0))",
            line='null') }}
        from counts
        inner join recovery_files using (population, year, counted_from)
        where
            recovery_files.table_name = '{{ table }}'
            and counts.recovered > coalesce(counts.tagged, 0)
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

compared_tallies as (
    select
        population,
        year,
        other.stated_in,
        other.input_file,
        other.input_line,
        counts.counted_from,
        unnest(['captured', 'tagged', 'recovered']) as tally,
        unnest([other.captured, other.tagged, other.recovered]) as stated,
        unnest([counts.captured, counts.tagged, counts.recovered]) as used,
    from other_tallies as other
    inner join counts using (population, year)
),

disagreements as (
    {% for table in ['carcass_tallies', 'carcass_weekly_tallies', 'carcass_weekly_recoveries'] %}
        select {{ finding('warning', 'carcass_totals_disagree', table,
            "format('{} {} has {} {} in {}, but {} from {}. The pooled estimates use {}.', "
            ~ "population, year, stated, tally, stated_in, used, counted_from, used)",
            value='stated') }}
        from compared_tallies
        where stated_in = '{{ table }}' and stated != used
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

clip_disagreements as (
    select {{ finding('warning', 'carcass_totals_disagree', 'carcass_seasons',
        "format('The rows of carcasses have {} clipped of {} examined, and are used in place of "
        ~ "these counts.', samples.ad_clipped, samples.examined_for_clips)",
        'ad_clipped', 'seasons.ad_clipped') }}
    from seasons
    inner join samples using (population, year)
    where
        seasons.ad_clipped != samples.ad_clipped
        or seasons.examined_for_clips != samples.examined_for_clips
),

weeks_without_tags as (
    select {{ finding('error', 'weekly_tags_incomplete', 'carcass_weekly_tallies',
        "'Other rows of this season give tagged. Write 0 here if none were.'", 'tagged') }}
    from weekly_tallies
    qualify tagged is null and count(tagged) over (partition by population, year) > 0
),

early_recoveries as (
    select {{ finding('error', 'recovery_before_tagging', 'carcass_weekly_recoveries',
        "format('Tags of week {} cannot be recovered in week {}.', tag_week, recovery_week)",
        'recovery_week', 'recovery_week') }}
    from weekly_recoveries
    where recovery_week < tag_week and recovered > 0
),

seasons_with_tags as (
    select * from tags_by_week
    where tagged is not null
),

recoveries_by_tag_week as (
    select
        population,
        year,
        tag_week as week,
        sum(recovered) as recovered,
        min({ 'file': input_file, 'line': input_line }) as first_row,
    from weekly_recoveries
    where tag_week is not null
    group by all
),

overdrawn_weeks as (
    select {{ finding('error', 'more_recovered_than_tagged', 'carcass_weekly_recoveries',
        "format('{} tags of week {} are recovered, but carcass_weekly_tallies has {} tagged.', "
        ~ "recovered, week, coalesce(tagged, 0))", 'recovered', 'recovered',
        file='first_row.file', line='first_row.line') }}
    from recoveries_by_tag_week as cells
    semi join seasons_with_tags using (population, year)
    left join tags_by_week using (population, year, week)
    where cells.recovered > coalesce(tags_by_week.tagged, 0)
),

recoveries_in_missed_weeks as (
    select {{ finding('error', 'recovery_in_missed_week', 'carcass_weekly_recoveries',
        "format('Week {} has recoveries but no row in carcass_weekly_tallies. Add one, with 0 "
        ~ "captured if there were none.', recovery_week)", 'recovery_week', 'recovery_week') }}
    from weekly_recoveries as cells
    semi join tags_by_week using (population, year)
    anti join tags_by_week as surveyed
        on
            cells.population = surveyed.population
            and cells.year = surveyed.year
            and cells.recovery_week = surveyed.week
    where cells.recovered > 0
),

matrices_alone as (
    select {{ finding('warning', 'recoveries_without_carcasses', 'carcass_weekly_recoveries',
        "format('{} {} has no tags in carcass_weekly_tallies, so no estimate uses these rows.', "
        ~ "population, year)", line='min(input_line)') }}
    from weekly_recoveries
    anti join seasons_with_tags using (population, year)
    group by population, year, weekly_recoveries.input_file
),

reach_counts as (
    select
        population,
        year,
        reach,
        sum(count) as carcasses,
    from {{ ref('carcasses') }}
    group by all
),

surveyed_after_all as (
    select {{ finding('error', 'carcasses_in_unsurveyed_reach', 'unsurveyed_reaches',
        "format('Reach {} has carcasses in {}, which filling it would count twice.', reach, year)",
        'reach', 'reach') }}
    from unsurveyed
    inner join reach_counts using (population, year, reach)
    where reach_counts.carcasses > 0
),

additions_alone as (
    select {{ finding('warning', 'unsurveyed_reach_without_survey', 'unsurveyed_reaches',
        "format('{} {} has no carcass survey to add this reach to.', population, year)",
        'reach', 'reach') }}
    from unsurveyed
    anti join counts using (population, year)
),

empty_reaches as (
    select {{ finding('warning', 'reach_without_carcasses', 'carcasses',
        "format('Reach {} has rows in other years and none in {}, so it counts as empty. "
        ~ "If it was not surveyed, list it in unsurveyed_reaches.', reach, year)",
        'reach', 'reach', file='null', line='null') }}
    from density
    semi join reach_counts as any_year using (population, reach)
    anti join reach_counts using (population, year, reach)
    where density.is_surveyed
),

measured_reaches as (
    select * from density
    where length_km is not null
),

reaches_without_lengths as (
    select {{ finding('warning', 'reach_without_length', 'reaches',
        "format('Reach {} has no length_km in reaches, so it has no density.', reach)",
        'reach', 'reach', file='null', line='null', year='null') }}
    from density
    semi join measured_reaches using (population)
    where density.length_km is null and density.captured > 0
    group by population, density.reach
),

mixed_ages as (
    select {{ finding('error', 'age_counts_or_shares', 'scale_ages',
        "'Give a count in every row of the season, or a share in every row, and not both.'") }}
    from scale_ages
    qualify
        (count is null) = (share is null)
        or (count is null and count(count) over (partition by population, year) > 0)
),

unbalanced_shares as (
    select {{ finding('error', 'age_shares_do_not_add_up', 'scale_ages',
        "format('The shares of {} {} add to {:.3f}, not 1.', population, year, sum(share))",
        'share', 'sum(share)', file='min(input_file)', line='min(input_line)') }}
    from scale_ages
    group by population, year
    having abs(sum(share) - 1) > 0.0201 and count(count) = 0
),

ages_replaced as (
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
)

select * from {{ ref('int_carcass_record_findings') }}
{% for name in [
    'parts_above_wholes', 'values_without_partners', 'too_many_recoveries', 'clip_disagreements',
    'weeks_without_tags', 'early_recoveries', 'overdrawn_weeks', 'recoveries_in_missed_weeks',
    'matrices_alone', 'surveyed_after_all', 'additions_alone', 'empty_reaches',
    'disagreements', 'reaches_without_lengths', 'mixed_ages', 'unbalanced_shares',
    'ages_replaced',
] %}
    union all
    select * from {{ name }}
{% endfor %}
