{# Tag codes have an even length, so an odd number of digits has lost a leading zero. #}
{% macro repaired_tag_code(code) -%}
    if(regexp_full_match({{ code }}, '\d(\d\d)*'), '0' || {{ code }}, upper({{ code }}))
{%- endmacro %}

{# Format 5.0 writes ^ for the spaces in a location code. #}
{% macro plain_location(code) -%}
    trim(regexp_replace(upper({{ code }}), '[ ^]+', ' ', 'g'))
{%- endmacro %}

{# YYYYMMDD, YYYYMM or YYYY as ISO text of the same precision. Anything else is null. #}
{% macro partial_date(text) -%}
    {%- set digits = "replace(" ~ text ~ ", '-', '')" -%}
    if(
        regexp_full_match({{ text }}, '(19|20|21)\d\d(-?\d\d){0,2}'),
        left(
            strftime(try_strptime(left({{ digits }} || '0101', 8), '%Y%m%d'), '%Y-%m-%d'),
            length({{ digits }}) * 3 // 2 - 2
        ),
        null
    )
{%- endmacro %}

{# A date as written, or put together from the parts that the RMIS API gives. #}
{% macro rmis_date_text(name) -%}
    coalesce(
        {{ name }},
        {{ name }}_year || concat(
            printf('%02d', {{ name }}_month),
            if({{ name }}_month is null, null, printf('%02d', {{ name }}_day))
        )
    )
{%- endmacro %}

{# The fish in a release's groups whose four-character mark code matches a pattern. #}
{% macro released_fish(pattern='.*', groups=['cwt', 'non_cwt']) -%}
    {%- for group in groups %}{% for rank in ['1st', '2nd'] -%}
        {%- set mark = group ~ '_' ~ rank ~ '_mark' -%}
        if(
            regexp_full_match(lpad(coalesce({{ mark }}, '9009'), 4, '0'), '{{ pattern }}'),
            cast(coalesce({{ mark }}_count, 0) as bigint),
            0
        ){{ ' + ' if not loop.last }}
    {%- endfor %}{{ ' + ' if not loop.last }}{% endfor -%}
{%- endmacro %}

{# Tags for each one read, allowing for lost or unread tags and for heads not processed. #}
{% macro unread_tag_factor(read, unread, without_tag, not_processed) -%}
    (1 + {{ unread }} / nullif({{ read }}, 0))
    * (1 + {{ not_processed }} / nullif({{ read }} + {{ unread }} + {{ without_tag }}, 0))
{%- endmacro %}
