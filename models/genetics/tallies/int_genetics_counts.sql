with

tallies as (
    select * from {{ ref('int_genetics_tallies') }}
),

panels as (
    select * from {{ ref('int_genetics_panels') }}
),

draws as (
    select * from {{ fit_rows('int_pedigree_fits', 'draw_counts') }}
),

diagnostics as (
    select * from {{ fit_rows('int_pedigree_fits', 'diagnostics') }}
),

found_below_trap as (
    select
        population,
        year,
    from {{ ref('int_genetics_screened_samples') }}
    where is_below_trap
    union
    select
        population,
        year,
    from {{ ref('gmr_collections') }}
    where role = 'spawner' and not is_above_trap and greatest(collected, genotyped) > 0
),

-- A season's total may leave it to its weekly rows to say how many juveniles were taken out.
taken_out as (
    select
        used.population,
        used.year,
        used.source,
        coalesce(used.yearlings, weeks.yearlings) as yearlings,
        coalesce(used.hatchery_juveniles, weeks.hatchery_juveniles) as hatchery_juveniles,
    from tallies as used
    left join tallies as weeks
        on
            used.population = weeks.population and used.year = weeks.year
            and weeks.basis = 'weekly_tallies' and weeks.source in (used.source, 'input')
    where used.is_used
    qualify row_number() over (
        partition by used.population, used.year, used.source order by weeks.source = 'input'
    ) = 1
),

posterior as (
    select
        population,
        year,
        'salmonrun' as source,
        {% for name in ['recaptures', 'unique_parents', 'unique_recaptures'] %}
            avg(draws.{{ name }}) as {{ name }}_mean,
            stddev_pop(draws.{{ name }} order by draws.chain, draws.draw) as {{ name }}_sd,
        {% endfor %}
        any_value(diagnostics.between_chain_cv) as between_chain_cv,
        any_value(diagnostics.has_converged) as has_converged,
        any_value(diagnostics.cautions) as cautions,
    from diagnostics
    left join draws using (population, year)
    group by all
)

select
    population,
    year,
    source,
    tallies.marks::bigint as marks,
    tallies.juveniles::bigint as juveniles,
    tallies.recaptures::bigint as recaptures,
    tallies.unique_parents::bigint as unique_parents,
    tallies.unique_recaptures::bigint as unique_recaptures,
    tallies.basis,
    taken_out.yearlings::bigint as yearlings,
    taken_out.hatchery_juveniles::bigint as hatchery_juveniles,
    (
        tallies.juveniles::bigint
        + coalesce(taken_out.yearlings, 0) + coalesce(taken_out.hatchery_juveniles, 0)
    )::bigint as all_juveniles,
    (tallies.recaptures + coalesce(tallies.excluded_recaptures, 0))::bigint as all_recaptures,
    posterior.* exclude (population, year, source, cautions),
    found_below_trap.year is not null as has_spawners_below_trap,
    {{ cautions([
        caution('loci_not_comparable', 'may_be_biased', 'panels.reason_not_comparable',
            "tallies.basis = 'fish' and source != 'salmonrun'"),
        caution('juveniles_not_listed', 'may_run_high', 'tallies.listing_caution',
            'tallies.unlisted > 0 and tallies.lists_unassigned'),
        caution('only_assigned_fish_listed', 'may_run_low', 'tallies.listing_caution',
            'not coalesce(tallies.unlisted > 0 and tallies.lists_unassigned, false)'),
        caution('marks_below_trap', 'may_run_high',
            "'Spawners from below the trap count as marks but cannot be recaptured, so the '
            || 'estimate above the trap, and any expansion of it, is too high.'",
            "has_spawners_below_trap and tallies.basis != 'season_tally' and not "
            ~ setting('genetics.exclude_below_trap', 'boolean')),
    ], inherited="if(tallies.basis = 'fish', list_concat(screens.cautions, posterior.cautions), [])"
    ) }} as cautions,
    if(tallies.basis = 'fish', placeholders.reason, null) as reason_parents_unknown,
    case
        when tallies.marks is null
            then 'The weekly tallies have no marks: give gmr_tallies or gmr_collections.'
        when tallies.juveniles is null or tallies.recaptures is null
            then 'The weekly tallies lack juveniles or recaptures.'
        when tallies.basis = 'fish' and source = 'salmonrun' then panels.reason_not_comparable
    end as reason_not_estimable,
from tallies
inner join taken_out using (population, year, source)
left join posterior using (population, year, source)
left join panels using (population, year)
left join {{ ref('int_genetics_screen_cautions') }} as screens using (population, year)
left join {{ ref('int_pedigree_placeholders') }} as placeholders using (population, year, source)
left join found_below_trap using (population, year)
where tallies.is_used
order by population, year, source
