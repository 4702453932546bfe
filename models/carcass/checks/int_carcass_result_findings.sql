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
        ~ "rest. Except by carcass_open, such a survey runs low, and its ages and sex ratio lean to "
        ~ "the fish it favours.', population, year, abs(difference_mm), if(difference_mm > 0, 'longer', 'shorter'))",
        file='null', line='null') }}
    from size_selection
),

open_fits as (
    select * from {{ ref('carcass_open_fits') }}
),

seasons_with_favoured_classes as (
    select {{ finding('note', 'recovery_depends_on_class', none,
        "format('In {} {} the recovery of tagged carcasses depends on their {}. Only carcass_open "
        ~ "allows for that.', population, year, concat_ws(' and ', "
        ~ "if(size_effect_chance > 0.99, 'size', null), if(sex_effect_chance > 0.99, 'sex', null)))",
        file='null', line='null') }}
    from open_fits
    anti join size_selection using (population, year)
    where greatest(open_fits.size_effect_chance, open_fits.sex_effect_chance) > 0.99
),

seasons_with_easy_tags as (
    select {{ finding('warning', 'tagged_found_more_easily', none,
        "format('In {} {} a carcass that had been found was likelier to be found again (p = {:.1g}). "
        ~ "If tagged carcasses are easier to find than the rest, the estimate is too low.', "
        ~ "population, year, easy_tags_p_value)", file='null', line='null') }}
    from open_fits
    where easy_tags_p_value < 0.01
),

tallies as (
    select weekly.* from {{ ref('int_carcass_weekly_tallies') }} as weekly
    semi join open_fits using (population, year)
),

seasons_with_unsexed_adults as (
    select {{ finding('note', 'unsexed_adults_taken_as_rotten', 'carcass_weekly_tallies',
        "format('{} {} has {:,} adults with neither a sex nor a tag. carcass_open takes them as too "
        ~ "rotten to measure, so some may be jacks. If they were measured, leave sex empty in all "
        ~ "of the season''s rows.', population, year, sum(rotten)::bigint)",
        file='null', line='null') }}
    from tallies
    where rotten > 0
    group by population, year
),

sized_classes as (
    select * from {{ ref('carcass_open_classes') }}
    where size_class is not null
),

seasons_without_sizes as (
    select {{ finding('note', 'size_classes_not_used', 'carcass_weekly_recoveries',
        "format('In {} {} the recoveries do not fall within the tags of their week and size class, "
        ~ "so carcass_open treats jacks and adults alike.', population, year)",
        'size_class', file='null', line='null') }}
    from tallies
    anti join sized_classes using (population, year)
    where tallies.size_class is not null and tallies.tagged > 0
    group by population, year
),

lost_tags as (
    select
        population,
        year,
        coalesce(open_fits.lost_all_tags_share, stated.tag_loss_rate) as share,
    from {{ ref('int_carcass_tag_loss') }} as stated
    left join open_fits using (population, year)
    where share >= 0.02 and stated.with_one is distinct from 0
),

seasons_with_lost_tags as (
    select {{ finding('warning', 'tags_were_lost', none,
        "format('In {} {} about {:.0f}% of the tagged carcasses lost every tag. Only carcass_open "
        ~ "allows for that.', population, year, 100 * share)", file='null', line='null') }}
    from lost_tags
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
select * from seasons_with_favoured_classes
union all
select * from seasons_with_easy_tags
union all
select * from seasons_with_unsexed_adults
union all
select * from seasons_without_sizes
union all
select * from seasons_with_lost_tags
union all
select * from seasons_without_cutoffs
union all
select * from clips_without_rates
