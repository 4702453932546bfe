with

rmis_releases as (
    select
        *,
        {{ repaired_tag_code('tag_code_or_release_id') }} as release_id,
    from {{ ref('rmis_releases') }}
),

releases as (
    select * from {{ ref('tag_releases') }}
),

recoveries as (
    select * from {{ ref('int_tags_mapped_recoveries') }}
),

catch_samples as (
    select * from {{ ref('stg_rmis_catch_samples') }}
),

carcasses as (
    select *, {{ repaired_tag_code('cwt_code') }} as tag_code
    from {{ ref('carcasses') }}
    where cwt_code is not null
),

indicator_codes as (
    select * replace ({{ repaired_tag_code('tag_code') }} as tag_code)
    from {{ ref('indicator_tag_codes') }}
),

repeated_recoveries as (
    select * from recoveries
    where recovery_id is not null
    qualify row_number() over (
        partition by reporting_agency, year, recovery_id order by input_file, input_line
    ) > 1
)

select
    {{ finding(
        'error', 'tag_code_repeated', 'rmis_releases',
        "format('With its leading zero put back, this is a second release of {}.', release_id)",
        'tag_code_or_release_id', 'tag_code_or_release_id', population='null', year='null',
    ) }}
from rmis_releases
qualify row_number() over (partition by release_id order by input_file, input_line) > 1

{% for table, column in [
    ('rmis_releases', 'tag_code_or_release_id'),
    ('rmis_recoveries', 'tag_code'),
    ('indicator_tag_codes', 'tag_code'),
    ('carcasses', 'cwt_code'),
] %}
    union all
    select
        {{ file_finding(
            'note', 'tag_code_repaired', table,
            "'the tag code has an odd number of digits, so its leading zero was put back.'",
            column, column,
        ) }}
    from {{ ref(table) }}
    where length({{ repaired_tag_code(column) }}) > length({{ column }})
    group by input_file

    union all
    select
        {{ file_finding(
            'warning', 'tag_code_damaged', table,
            "'a spreadsheet seems to have made a number of the tag code, which cannot be undone. '
            || 'Get the file again and open it as text.'",
            column, column,
        ) }}
    from {{ ref(table) }}
    where regexp_full_match({{ column }}, '\d{1,4}|\d{13,}|\d(\.\d+)?[eE]\+\d+')
    group by input_file
{% endfor %}

{% for table, column, text in [
    ('rmis_releases', 'first_release_date', rmis_date_text('first_release_date')),
    ('rmis_releases', 'last_release_date', rmis_date_text('last_release_date')),
    ('rmis_recoveries', 'recovery_date', rmis_date_text('recovery_date')),
] %}
    union all
    select
        {{ file_finding(
            'warning', 'rmis_date_unreadable', table,
            "'the date is no valid YYYYMMDD, YYYYMM or YYYY, and is taken as unknown.'",
            column, text,
        ) }}
    from {{ ref(table) }}
    where {{ text }} is not null and {{ partial_date(text) }} is null
    group by input_file
{% endfor %}

union all
select
    {{ file_finding(
        'note', 'mark_code_repaired', 'rmis_releases',
        "'a mark code has under four characters, so its leading zeros were put back.'",
    ) }}
from rmis_releases
where
    least(
        length(cwt_1st_mark), length(cwt_2nd_mark),
        length(non_cwt_1st_mark), length(non_cwt_2nd_mark)
    ) < 4
group by input_file

union all
select
    {{ file_finding(
        'warning', 'release_without_tag', 'rmis_releases',
        "format('no tag represents these {:,} hatchery fish, so a production multiplier misses '
        || 'them and they pass for natural. See hatchery_mark_rates.', sum(released))",
        'tag_code_or_release_id', 'release_id',
    ) }}
from releases
where is_hatchery_release and not is_represented and released > 0
group by input_file

union all
select
    {{ file_finding(
        'note', 'release_destroyed', 'rmis_releases',
        "'the group was destroyed, and is left out of mark rates.'",
        'tag_code_or_release_id', 'release_id',
    ) }}
from releases
where is_destroyed
group by input_file

union all
select
    {{ file_finding(
        'warning', 'recovery_id_repeated', 'rmis_recoveries',
        "'the agency, run year and id are those of an earlier row. All are kept, as a spreadsheet '
        || 'can turn different ids into one date. If two downloads overlap, tags count twice.'",
        'recovery_id', 'recovery_id',
    ) }}
from repeated_recoveries
group by input_file

union all
select
    {{ file_finding(
        'warning', 'catch_sample_id_repeated', 'rmis_catch_samples',
        "'different strata share an agency, year and id, so no recovery takes its expansion from '
        || 'them.'",
        'catch_sample_id', 'catch_sample_id',
    ) }}
from catch_samples
where is_id_repeated
group by input_file

union all
select
    {{ file_finding(
        'warning', 'recovery_without_release', 'rmis_recoveries',
        "'the tag code is not in rmis_releases, so the recovery has no age or hatchery: ' || "
        ~ some_values("coalesce(tag_code, 'no code')") ~ " || '.'",
        'tag_code', 'tag_code',
    ) }}
from recoveries
where tag_status = 1 and brood_year is null
group by input_file

union all
select
    {{ file_finding(
        'warning', 'recovery_age_impossible', 'rmis_recoveries',
        "'the run year is before the brood year or over 30 years after it, so the recovery '
        || 'counts for no indicator.'",
        'run_year', 'year',
    ) }}
from recoveries
where age not between 0 and 30
group by input_file

union all
select
    {{ file_finding(
        'note', 'expansion_differs', 'rmis_catch_samples',
        "'the expansion reported is over 5% from caught / sampled, corrected for unread tags. '
        || 'The reported one is kept.'",
        'number_cwt_estimated', 'reported_expansion',
    ) }}
from catch_samples
where abs(reported_expansion / computed_expansion - 1) > 0.05
group by input_file

union all
select
    {{ file_finding(
        'warning', 'carcass_tag_without_release', 'carcasses',
        "'the tag code has no release of clipped fish in rmis_releases, so it counts as a tag '
        || 'that was not read: ' || " ~ some_values('tag_code') ~ " || '.'",
        'cwt_code', 'cwt_code', population='population', year='year',
    ) }}
from carcasses
anti join releases on carcasses.tag_code = releases.tag_code and releases.tagged_and_clipped > 0
group by carcasses.input_file, carcasses.population, carcasses.year

union all
select
    {{ file_finding(
        'warning', 'indicator_without_release', 'indicator_tag_codes',
        "'the tag code is not in rmis_releases, so its recoveries have no age and are left out: '
        || " ~ some_values('tag_code') ~ " || '.'",
        'tag_code', 'tag_code', population='stock',
    ) }}
from indicator_codes
anti join releases using (tag_code)
where exists (from recoveries)
group by indicator_codes.input_file, indicator_codes.stock

union all
select
    {{ file_finding(
        'warning', 'indicator_not_clipped', 'indicator_tag_codes',
        "'most fish of the tag code are not clipped. Sampling by eye misses them, which biases '
        || 'the ratio of terminal to ocean tags: ' || " ~ some_values('tag_code') ~ " || '.'",
        'tag_code', 'tag_code', population='stock',
    ) }}
from indicator_codes
semi join releases
    on
        indicator_codes.tag_code = releases.tag_code
        and releases.tagged_and_clipped < releases.tagged / 2
group by indicator_codes.input_file, indicator_codes.stock
