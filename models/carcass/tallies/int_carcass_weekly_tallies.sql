-- Rows of fish win over weekly tallies, and those over Jolly-Seber statistics.
with

weekly_tallies as (
    select * from {{ ref('carcass_weekly_tallies') }}
),

jolly_seber as (
    select statistics.* from {{ ref('carcass_jolly_seber') }} as statistics
    anti join weekly_tallies using (population, year)
),

stacked as (
    select
        * exclude (input_file, input_line),
        'carcass_weekly_tallies' as counted_from,
        -- Where crews sex the adults, one that they neither sex nor tag is too rotten to measure.
        count(if(size_class = 'adult', sex, null)) over (partition by population, year) > 0
        and size_class = 'adult' and sex is null as is_unsexed_adult,
        if(is_unsexed_adult, captured - tagged, 0) as rotten,
    from weekly_tallies
    union all by name
    select
        population,
        year,
        week,
        sex,
        size_class,
        handled - resighted as captured,
        resighted,
        released,
        seen_later,
        'carcass_jolly_seber' as counted_from,
    from jolly_seber
)

select stacked.* from stacked
anti join {{ ref('carcasses') }} using (population, year)
