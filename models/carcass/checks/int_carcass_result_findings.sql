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

recoveries as (
    select * from {{ ref('carcass_sightings') }}
    where is_first_recovery
),

tagged_lengths as (
    select
        population,
        year,
        records.fork_length_mm,
        recoveries.tag_id is not null as is_recovered,
    from {{ ref('int_carcass_records') }} as records
    left join recoveries using (population, year, tag_id)
    where not records.is_chopped and records.fork_length_mm is not null
),

-- Welch's test at the 1% level, where each side has enough fish for it to be normal.
size_selection as (
    select
        population,
        year,
        count(*) filter (is_recovered) as recovered,
        count(*) - recovered as lost,
        avg(fork_length_mm) filter (is_recovered)
        - avg(fork_length_mm) filter (not is_recovered) as difference_mm,
        var_samp(fork_length_mm) filter (is_recovered) / recovered
        + var_samp(fork_length_mm) filter (not is_recovered) / lost as variance,
    from tagged_lengths
    group by population, year
    having least(recovered, lost) >= 30 and difference_mm ^ 2 > 2.576 ^ 2 * variance
),

selective_seasons as (
    select {{ finding('warning', 'recovery_depends_on_length', none,
        "format('In {} {} the tagged carcasses that were recovered average {:.0f} mm {} than the "
        ~ "rest. Such a survey runs low, and its ages and sex ratio lean to the fish it favours.', "
        ~ "population, year, abs(difference_mm), if(difference_mm > 0, 'longer', 'shorter'))",
        file='null', line='null') }}
    from size_selection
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

hatchery_shares as (
    select * from {{ ref('int_carcass_estimates') }}
    where quantity = 'hatchery_fraction'
),

clips_without_rates as (
    select {{ finding('note', 'no_hatchery_share', 'carcass_seasons',
        "format('{} {} has clipped carcasses but no hatchery_clip_rate or expanded tags, so it "
        ~ "has no hatchery share.', population, year)",
        'hatchery_clip_rate', file='null', line='null') }}
    from {{ ref('int_carcass_samples') }} as samples
    anti join hatchery_shares using (population, year)
    where samples.ad_clipped > 0
)

select * from missed_weeks
union all
select * from unpoolable_seasons
union all
select * from selective_seasons
union all
select * from seasons_without_cutoffs
union all
select * from clips_without_rates
