with

statistics as (
    select * from {{ ref('carcass_jolly_seber') }}
),

records as (
    select * from {{ ref('int_carcass_records') }}
),

sightings as (
    select * from {{ ref('carcass_sightings') }}
),

seasons as (
    select * from {{ ref('carcass_seasons') }}
),

tag_loss as (
    select * from {{ ref('int_carcass_tag_loss') }}
),

surveys as (
    select * from {{ ref('carcass_weeks') }}
    where is_surveyed
),

-- The tags at large that will be found again: those released and seen later, less those found.
balances as (
    select
        *,
        sum(seen_later - resighted) over so_far - seen_later as passed,
        week = max(week) over (partition by population, year, sex, size_class) as is_last,
    from statistics
    window so_far as (partition by population, year, sex, size_class order by week)
),

other_seasons as (
    select
        population,
        year,
        'carcasses' as used,
    from records
    union
    select
        population,
        year,
        counted_from as used,
    from {{ ref('int_carcass_weekly_tallies') }}
    where counted_from = 'carcass_weekly_tallies'
)

{% for part, whole in [
    ('resighted', 'handled'), ('released', 'handled'), ('seen_later', 'released'),
] %}
    select {{ finding('error', 'count_above_its_whole', 'carcass_jolly_seber',
        "format('" ~ part ~ " ({}) cannot exceed " ~ whole ~ " ({}).', "
        ~ part ~ ", " ~ whole ~ ")", part, part) }}
    from statistics
    where {{ part }} > {{ whole }}
    union all
{% endfor %}

select {{ finding('error', 'jolly_seber_does_not_add_up', 'carcass_jolly_seber',
    "case when passed < 0 then format('By week {}, resighted adds up to {} more than seen_later "
    ~ "does in the earlier weeks of this group.', week, -passed) "
    ~ "when passed != missed then format('missed is {}, but seen_later and resighted leave {} "
    ~ "tagged carcasses missed in week {} and found later.', missed, passed, week) "
    ~ "else format('Week {} is the last of this group, but {} more carcasses are counted in "
    ~ "seen_later than were ever resighted.', week, passed + seen_later) end") }}
from balances
where passed < 0 or passed != missed or (is_last and passed + seen_later > 0)
qualify row_number() over (partition by population, year, sex, size_class order by week) = 1

union all

select {{ finding('warning', 'jolly_seber_set_aside', 'carcass_jolly_seber',
    "format('{} {} also has rows in {}, which are used in place of these.', "
    ~ "population, year, used)", line='min(input_line)') }}
from statistics
inner join other_seasons using (population, year)
group by population, year, other_seasons.used, statistics.input_file

union all

select {{ finding('error', 'more_tags_found_than_applied', 'carcass_recoveries',
    "format('Carcass {} was found with two tags, but its row in carcasses does not have 2 in "
    ~ "tags_applied.', tag_id)", 'tags_found', 'tags_found', row='sightings') }}
from sightings
inner join records using (population, year, tag_id)
where sightings.tags_found = 2 and records.tags_applied is distinct from 2

union all

select {{ finding('warning', 'double_tags_not_counted', 'carcass_recoveries',
    "format('{} recoveries of carcasses with two tags have no tags_found, so they say nothing of "
    ~ "tag loss. Fill it in whether one tag was left or both.', count(*))",
    'tags_found', row='sightings', line='min(sightings.input_line)') }}
from sightings
inner join records using (population, year, tag_id)
where records.tags_applied = 2 and sightings.is_first_recovery and sightings.tags_found is null
group by sightings.population, sightings.year, sightings.input_file

union all

select {{ finding('error', 'value_without_its_partner', 'carcass_seasons',
    "'tag_loss_se is given, so a tag_loss_rate above 0 is needed too.'", 'tag_loss_rate') }}
from seasons
where tag_loss_se > 0 and coalesce(tag_loss_rate, 0) = 0

union all

select {{ finding('warning', 'stated_tag_loss_set_aside', 'carcass_seasons',
    "format('{} carcasses with two tags were recovered, and they are used in place of this "
    ~ "rate.', with_both + with_one)", 'tag_loss_rate', 'seasons.tag_loss_rate') }}
from seasons
inner join tag_loss using (population, year)
where seasons.tag_loss_rate is not null and tag_loss.with_both is not null

union all

select {{ finding('warning', 'subsampled_week_not_surveyed', 'carcass_subsampling',
    "format('{} {} has no survey in week {}, so this row is not used. carcass_weeks has the "
    ~ "weeks as they are numbered.', population, year, week)", 'week', 'week') }}
from {{ ref('carcass_subsampling') }} as subsampling
semi join surveys as of_the_season using (population, year)
anti join surveys using (population, year, week)
where subsampling.handled_one_in > 1
