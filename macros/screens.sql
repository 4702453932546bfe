{# What the screens of mark-recapture and of mixed stocks share. #}

{#
    For a `qualify`: whether a locus is in the panel of the fish that share the columns `among`.
    One that only some plates or reruns had must not count against all the other fish.
#}
{% macro is_usual_locus(fish_called, among) -%}
    2 * {{ fish_called }} >= max({{ fish_called }}) over (partition by {{ among }})
{%- endmacro %}

{# The caution for screens that took over a third of some fish. The arguments are SQL. #}
{% macro many_fish_screened_out(removed, fish, whose, listed_in) -%}
    {{ caution('many_fish_screened_out', 'may_be_biased',
        "format('The screens left out {} of the {} {}, and the rest may not stand for them. See "
        ~ listed_in ~ ".', " ~ removed ~ ", " ~ fish ~ ", " ~ whose ~ ")",
        '3 * ' ~ removed ~ ' > ' ~ fish ~ ' and ' ~ removed ~ ' >= 5') }}
{%- endmacro %}

{# The first few of a list of names, as text. #}
{% macro some_of(names, shown=10) -%}
    array_to_string({{ names }}[:{{ shown }}], ', ')
    || if(len({{ names }}) > {{ shown }}, format(' and {} more', len({{ names }}) - {{ shown }}), '')
{%- endmacro %}
