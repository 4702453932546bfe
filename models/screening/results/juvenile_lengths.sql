{% set min_scales_of_each_age = 3 %}
{% set band_sds = 2.5 %}
{% set min_sd = 0.04 %}

with

samples as (
    select * from {{ ref('int_genetics_sample_quality') }}
),

juveniles as (
    select
        *,
        age > 0 as is_older,
        sampled_on - make_date(year, 1, 1) as day,
        ln(fork_length_mm) as log_length,
        median(fork_length_mm) filter (
            where
            sampled_on is not null and coalesce(age, 0) = 0
            and genotype_fault is distinct from 'other_species'
        ) over (
            partition by population, year, week_starts_on
            rows between unbounded preceding and unbounded following exclude current row
        ) as others_median_length_mm,
    from samples
    where role = 'juvenile'
),

scale_aged as (
    select
        population,
        year,
        is_older,
        count(*) as fish,
        avg(day) as mean_day,
        avg(log_length) as mean_log_length,
        regr_sxx(log_length, day) as sxx,
        regr_sxy(log_length, day) as sxy,
        regr_syy(log_length, day) as syy,
    from juveniles
    where
        is_older is not null and day is not null and log_length is not null
        and genotype_fault is distinct from 'other_species'
    group by all
    having fish >= {{ min_scales_of_each_age }}
),

-- Two parallel lines of log length on day, one for each age, with a pooled residual SD.
growth_lines as (
    select
        population,
        year,
        coalesce((young.sxy + older.sxy) / nullif(young.sxx + older.sxx, 0), 0) as slope,
        young.mean_log_length - slope * young.mean_day as subyearling_intercept,
        older.mean_log_length - slope * older.mean_day as yearling_intercept,
        sqrt(greatest(
            (young.syy + older.syy - slope * (young.sxy + older.sxy))
            / (young.fish + older.fish - 3),
            power({{ min_sd }}, 2)
        )) as sd,
    from scale_aged as young
    inner join scale_aged as older using (population, year)
    where not young.is_older and older.is_older and yearling_intercept > subyearling_intercept
),

measured as (
    select
        juveniles.*,
        growth_lines.slope * juveniles.day as growth,
        {{ band_sds }} * growth_lines.sd as band,
        exp(growth_lines.subyearling_intercept + growth + band) as longest_subyearling_mm,
        exp(growth_lines.yearling_intercept + growth - band) as shortest_yearling_mm,
        case
            when juveniles.age is not null then 'scale'
            when juveniles.fork_length_mm is null then null
            when not {{ setting('genetics.find_yearlings_by_length', 'boolean') }} then null
            when growth is not null then 'length_at_date'
            when juveniles.others_median_length_mm is not null then 'length_in_week'
        end as aged_by,
    from juveniles
    left join growth_lines using (population, year)
)

select
    population,
    year,
    sample_id,
    sampled_on,
    week,
    fork_length_mm,
    age as scale_age,
    case aged_by
        when 'scale' then if(is_older, 'yearling', 'subyearling')
        when 'length_at_date'
            then case
                when fork_length_mm > greatest(longest_subyearling_mm, shortest_yearling_mm)
                    then 'yearling'
                when fork_length_mm < least(longest_subyearling_mm, shortest_yearling_mm)
                    then 'subyearling'
                else 'doubtful'
            end
        when 'length_in_week'
            then if(
                fork_length_mm > others_median_length_mm
                * (1 + {{ setting('genetics.yearling_length_excess', 'double') }}),
                'yearling', 'subyearling'
            )
        else 'unknown'
    end as age_class,
    aged_by,
    longest_subyearling_mm,
    shortest_yearling_mm,
    others_median_length_mm,
from measured
order by population, year, sampled_on, sample_id
