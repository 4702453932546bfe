with

links as (
    select * from {{ ref('int_pedigree_links') }}
),

diagnostics as (
    select * from {{ fit_rows('int_pedigree_fits', 'diagnostics') }}
),

link_counts as (
    select
        population,
        year,
        source,
        count(*) filter (where not is_listed and slot = 1) as unlisted,
        count(*) filter (where role = 'excluded') as to_excluded,
        count(*) filter (where role = 'rejected') as rejected,
    from links
    group by all
    union all by name
    select
        population,
        year,
        'salmonrun' as source,
        rejected_links as rejected,
    from diagnostics
)

{% for severity, check_name, name, words in [
    ('warning', 'juveniles_without_parentage', 'unlisted',
     'Juveniles with no row count as captures with no marked parent'),
    ('note', 'links_to_excluded_parents', 'to_excluded',
     'Links to samples that are not marks do not count as recaptures'),
    ('note', 'links_rejected', 'rejected',
     'Links with too many mismatches count as links to unsampled parents'),
] %}
    select {{ finding(
        severity, check_name, 'parentage',
        "format('" ~ words ~ ": {} of source {}.', " ~ name ~ ", source)",
        'source', 'source', file='null', line='null'
    ) }}
    from link_counts
    where {{ name }} > 0
    {{ 'union all' if not loop.last }}
{% endfor %}

union all

{% for check_name, condition in [
    ('pedigree_not_converged', 'not has_converged'),
    ('weak_panel', 'is_panel_weak'),
    ('pedigree_caution', 'has_converged and not is_panel_weak'),
] %}
    select {{ finding('warning', check_name, 'genotypes', 'caution', file='null', line='null') }}
    from diagnostics
    where {{ condition }} and caution is not null
    {{ 'union all' if not loop.last }}
{% endfor %}
