with

frequencies as (
    select
        *,
        sum(carcasses * fork_length_mm) over fish_group / sum(carcasses) over fish_group as mean_mm,
    from {{ ref('carcass_length_frequencies') }}
    window fish_group as (partition by population, year, size_class, sex)
)

select
    population,
    year,
    size_class,
    sex,
    sum(carcasses)::bigint as measured,
    any_value(mean_mm) as mean_length_mm,
    sqrt(sum(carcasses * (fork_length_mm - mean_mm) ^ 2) / nullif(measured - 1, 0)) as sd_length_mm,
    min(fork_length_mm) as min_length_mm,
    max(fork_length_mm) as max_length_mm,
from frequencies
group by population, year, size_class, sex
order by all
