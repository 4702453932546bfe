with

hatchery_releases as (
    select
        *,
        stock as population,
    from {{ ref('hatchery_releases') }}
),

stock_hatcheries as (
    select * from {{ ref('stock_hatcheries') }}
),

stock_releases as (
    select * from {{ ref('int_releases_by_stock') }}
),

mark_rates as (
    select * from {{ ref('stock_mark_rates') }}
)

select
    {{ finding(
        'error', 'more_marked_than_released', 'hatchery_releases',
        "format('{:,} fish were marked, but only {:,} were released.', marked, released)",
        'marked', 'marked', year='brood_year',
    ) }}
from hatchery_releases
where marked > released

union all

select
    {{ finding(
        'warning', 'release_totals_disagree', 'hatchery_releases',
        "format('RMIS has {:,} marked of {:,} released, which is used in place of this row.',
        mark_rates.marked, mark_rates.released)",
        'released', 'hatchery_releases.released', row='hatchery_releases', year='brood_year',
    ) }}
from hatchery_releases
inner join mark_rates using (population, brood_year)
where
    hatchery_releases.released <> mark_rates.released
    or hatchery_releases.marked <> mark_rates.marked

union all

select
    {{ finding(
        'warning', 'hatchery_without_release', 'stock_hatcheries',
        "'No release in rmis_releases has this hatchery, species and run.'",
        'hatchery', 'hatchery', population='stock', year='null',
    ) }}
from stock_hatcheries
anti join stock_releases using (input_file, input_line)

union all

select
    {{ finding(
        'error', 'stock_marks_differ', 'stock_hatcheries',
        "'The hatcheries of one stock must share one kind of mark.'",
        'mark', 'mark', population='stock', year='null',
    ) }}
from stock_hatcheries
qualify mark <> first(mark) over (partition by stock order by input_file, input_line)
