{% set unknown_words = [
    'unk', 'ukn', 'unknown', 'unassigned', 'unsampled', 'not_?(assigned|sampled|found|known)',
    'no_?(match|parent|assignment)', 'none', 'missing', 'und', 'undetermined', 'nd', 'u', 'x+',
] | join('|') %}
{% set parent_words = 'sire|dam|father|mother|dad|mum|mom|(fe)?male|parent|adult|m|f' %}

with

samples as (
    select * from {{ ref('genetic_samples') }}
),

assignments as (
    select
        parentage.*,
        samples.population,
        samples.year,
    from {{ ref('parentage') }} as parentage
    left join samples on parentage.offspring_id = samples.sample_id
),

slots as (
    select
        population,
        year,
        source,
        unnest([1, 2]) as slot,
        unnest([parent_1_id, parent_2_id]) as parent_id,
    from assignments
),

families as (
    select
        slots.*,
        samples.sample_id is null as is_unsampled,
        count(*) as offspring,
    from slots
    left join samples on slots.parent_id = samples.sample_id
    where slots.parent_id is not null
    group by all
),

compared as (
    select
        *,
        -- An import puts its run's name before COLONY's own ids.
        regexp_replace(lower(parent_id), '^colony-[0-9a-f]{8}:', '') as spelling,
        sum(offspring) over own_slot as juveniles,
        count(*) over own_slot as parents,
        count_if(is_unsampled) over own_slot as unsampled_parents,
        max(offspring) filter (where not is_unsampled) over own_slot as largest_sampled_family,
        max(offspring) over (
            own_slot rows between unbounded preceding and unbounded following exclude current row
        ) as largest_other_family,
    from families
    window own_slot as (partition by population, year, source, slot)
),

judged as (
    select
        *,
        case
            -- The id says "unknown", with no number of its own.
            when regexp_full_match(spelling, '[[:punct:] ]+|0+(\.0+)?|-[19]9*|9{3,}') then true
            when
                regexp_full_match(
                    trim(regexp_replace(spelling, '[[:punct:] ]+', '_', 'g'), '_'),
                    '(({{ parent_words }})_?)?({{ unknown_words }})(_?({{ parent_words }}))?'
                )
                then true
            -- COLONY's *1 and #1 are parents, however large their families.
            when regexp_full_match(spelling, '[*#]\d+') or offspring < 10 then false
            -- Otherwise it takes a family out of all proportion.
            when unsampled_parents > 2
                then offspring >= greatest(20, juveniles / 3, 8 * largest_other_family)
            when regexp_matches(spelling, '^un(k|assigned|sampled)') then true
            when not regexp_matches(spelling, '\d')
                then offspring >= 2 * coalesce(largest_sampled_family, 0)
            else parents >= 8 and offspring >= greatest(20, 3 * largest_sampled_family)
        end as is_placeholder,
    from compared
    where is_unsampled and {{ setting('lab.find_placeholder_parents', 'boolean') }}
),

placeholders as (
    select
        population,
        year,
        source,
        list(distinct parent_id order by parent_id) as ids,
    from judged
    where is_placeholder
    group by all
)

select
    assignments.* exclude (population, year) replace (
        {% for slot in [1, 2] %}
            {% set parent_id = 'assignments.parent_' ~ slot ~ '_id' %}
            if(list_contains(placeholders.ids, {{ parent_id }}), null, {{ parent_id }})
                as parent_{{ slot }}_id{{ ',' if not loop.last }}
        {% endfor %}
    ),
    list_intersect(
        placeholders.ids, [assignments.parent_1_id, assignments.parent_2_id]
    ) as placeholder_ids,
from assignments
left join placeholders using (population, year, source)
