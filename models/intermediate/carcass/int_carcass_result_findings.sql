-- One row per thing to know about how a season's carcass estimates came out.
with

missed_weeks as (
    select {{ finding('note', 'missed_survey_week', none,
        "format('{} {} has no survey in week {}. To record a survey that found nothing, give it a "
        ~ "row with 0 carcasses.', population, year, string_agg(week, ', ' order by week))",
        file='null', line='null') }}
    from {{ ref('carcass_weeks') }}
    where not is_surveyed
    group by population, year
),

unpoolable_seasons as (
    select {{ finding('note', 'pooling_not_justified', none,
        "format('In {} {} both the recovery rate and the tagged share change from week to week, "
        ~ "so the pooled Petersen estimates may be biased.', population, year)",
        file='null', line='null') }}
    from {{ ref('carcass_pooling_tests') }}
    where not is_pooling_justified
    group by population, year
    having count(*) = 2
),

seasons_without_cutoffs as (
    select {{ finding('note', 'no_jack_cutoff', 'carcass_seasons',
        "format('{} {} has lengths but no jack_max_length_mm, so its lengths and sex ratio are "
        ~ "of jacks and adults together.', population, year)",
        'jack_max_length_mm', file='null', line='null') }}
    from {{ ref('carcass_lengths') }}
    where size_class = 'all'
    group by population, year
),

clips_without_rates as (
    select {{ finding('note', 'no_hatchery_share', 'carcass_seasons',
        "format('{} {} has clipped carcasses but no hatchery_clip_rate or expanded tags, so it "
        ~ "has no hatchery share.', population, year)",
        'hatchery_clip_rate', file='null', line='null') }}
    from {{ ref('int_carcass_samples') }}
    anti join (
        select * from {{ ref('int_carcass_estimates') }}
        where quantity = 'hatchery_fraction'
    ) using (population, year)
    where ad_clipped > 0
)

select * from missed_weeks
union all
select * from unpoolable_seasons
union all
select * from seasons_without_cutoffs
union all
select * from clips_without_rates
