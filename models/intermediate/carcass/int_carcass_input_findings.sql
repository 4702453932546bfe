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

too_many_recoveries as (
    {% for counted_from, table in [
        ('carcasses', 'carcass_recoveries'), ('carcass_weekly_tallies', 'carcass_weekly_recoveries')
    ] %}
        select {{ finding('error', 'more_recovered_than_tagged', table,
            "format('{} {} has {} recoveries, unreadable and unknown tags included, but only {} "
            ~ "tagged carcasses.', population, year, recovered, coalesce(tagged, 0))",
            file='files.input_file', line='null') }}
        from counts
        left join (
            select
                population,
                year,
                min(input_file) as input_file,
            from {{ ref(table) }}
            group by all
        ) as files using (population, year)
        where counts.counted_from = '{{ counted_from }}' and recovered > coalesce(tagged, 0)
        {{ 'union all' if not loop.last }}
    {% endfor %}
),

disagreements as (
    {% for column in ['captured', 'tagged', 'recovered'] %}
        select
            * replace (stated_in as table_name)
        from (
            select
                {{ finding('warning', 'carcass_totals_disagree', none,
                    "format('{} {} has {} " ~ column ~ " in {}, but {} from {}. The pooled "
                    ~ "estimates use {}.', population, year, other." ~ column ~ ", stated_in, "
                    ~ "counts." ~ column ~ ", counted_from, counts." ~ column ~ ")",
                    column, 'other.' ~ column) }},
                other.stated_in,
            from other_tallies as other
            inner join counts using (population, year)
            where other.{{ column }} != counts.{{ column }}
        )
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

recoveries_by_tag_week as (
    select
        population,
        year,
        tag_week as week,
        sum(recovered) as recovered,
        min({ 'file': input_file, 'line': input_line }) as first_row,
    from weekly_recoveries
    semi join (select * from tags_by_week where tagged is not null) using (population, year)
    where tag_week is not null
    group by all
),

overdrawn_weeks as (
    select {{ finding('error', 'more_recovered_than_tagged', 'carcass_weekly_recoveries',
        "format('{} tags of week {} are recovered, but carcass_weekly_tallies has {} tagged.', "
        ~ "recovered, week, coalesce(tagged, 0))", 'recovered', 'recovered',
        file='first_row.file', line='first_row.line') }}
    from recoveries_by_tag_week
    left join tags_by_week using (population, year, week)
    where recovered > coalesce(tagged, 0)
),

recoveries_in_missed_weeks as (
    select {{ finding('error', 'recovery_in_missed_week', 'carcass_weekly_recoveries',
        "format('Week {} has recoveries but no row in carcass_weekly_tallies. Add one, with 0 "
        ~ "captured if there were none.', recovery_week)", 'recovery_week', 'recovery_week') }}
    from (select *, recovery_week as week from weekly_recoveries where recovered > 0)
    semi join tags_by_week using (population, year)
    anti join tags_by_week as surveyed using (population, year, week)
),

matrices_alone as (
    select {{ finding('warning', 'recoveries_without_carcasses', 'carcass_weekly_recoveries',
        "format('{} {} has no tags in carcass_weekly_tallies, so no estimate uses these rows.', "
        ~ "population, year)", line='min(input_line)') }}
    from weekly_recoveries
    anti join (select * from tags_by_week where tagged is not null) using (population, year)
    group by population, year, input_file
),

surveyed_after_all as (
    select {{ finding('error', 'carcasses_in_unsurveyed_reach', 'unsurveyed_reaches',
        "format('Reach {} has carcasses in {}, which filling it would count twice.', reach, year)",
        'reach', 'reach') }}
    from unsurveyed
    semi join (select * from {{ ref('carcasses') }} where count > 0) using (population, year, reach)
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
        "format('Reach {} has carcasses in other years and no row in {}, so it counts as empty. "
        ~ "If it was not surveyed, list it in unsurveyed_reaches.', reach, year)",
        'reach', 'reach', file='null', line='null') }}
    from density
    semi join (select * from density where captured > 0) using (population, reach)
    anti join {{ ref('carcasses') }} using (population, year, reach)
    where is_surveyed
),

reaches_without_lengths as (
    select {{ finding('warning', 'reach_without_length', 'reaches',
        "format('Reach {} has no length_km in reaches, so it has no density.', reach)",
        'reach', 'reach', file='null', line='null', year='null') }}
    from density
    semi join (select * from density where length_km is not null) using (population)
    where length_km is null and captured > 0
    group by population, reach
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
    having bool_or(coalesce(scale_ages.count, -1) != coalesce(used.count, if(used.age is null, 0, -1)))
)

select * from {{ ref('int_carcass_record_findings') }}
union all
select * exclude (stated_in) from disagreements
{% for name in [
    'parts_above_wholes', 'values_without_partners', 'too_many_recoveries', 'clip_disagreements',
    'weeks_without_tags', 'early_recoveries', 'overdrawn_weeks', 'recoveries_in_missed_weeks',
    'matrices_alone', 'surveyed_after_all', 'additions_alone', 'empty_reaches',
    'reaches_without_lengths', 'mixed_ages', 'unbalanced_shares', 'ages_replaced',
] %}
    union all
    select * from {{ name }}
{% endfor %}
