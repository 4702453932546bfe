{# One coded caution, or null where `message` is null or `when` is not true. Both are SQL. #}
{% macro caution(code, effect, message, when='true') -%}
    if(
        ({{ when }}) and ({{ message }}) is not null,
        {'code': '{{ code }}', 'effect': '{{ effect }}', 'message': {{ message }}},
        null
    )
{%- endmacro %}

{# A `cautions` column, from some `caution`s and any such column that it inherits. #}
{% macro cautions(items, inherited='[]') -%}
    list_filter(
        list_concat(coalesce({{ inherited }}, []), [{{ items | join(', ') }}]),
        lambda item: item is not null
    )
{%- endmacro %}

{# The text of the `caution` column. #}
{% macro caution_text(cautions='cautions') -%}
    nullif(array_to_string(list_transform({{ cautions }}, lambda item: item['message']), ' '), '')
{%- endmacro %}
