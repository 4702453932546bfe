{# The rows of preferred_methods, ranked: the most specific first, and then the earliest. #}
{% macro ranked_choices() -%}
    select
        *,
        row_number() over (
            order by
                (population is null)::int + (year is null)::int + (quantity is null)::int,
                input_file,
                input_line
        ) as choice_rank,
    from {{ ref('preferred_methods') }}
{%- endmacro %}

{# Whether a choice fits an estimate, given the aliases of the two. An empty cell fits anything. #}
{% macro choice_fits(choice, estimate) -%}
    coalesce({{ choice }}.population, {{ estimate }}.population) = {{ estimate }}.population
    and coalesce({{ choice }}.year, {{ estimate }}.year) = {{ estimate }}.year
    and lower(coalesce({{ choice }}.quantity, {{ estimate }}.quantity)) = {{ estimate }}.quantity
    and lower(coalesce({{ choice }}.method, {{ estimate }}.method)) = {{ estimate }}.method
    and lower(coalesce({{ choice }}.source, {{ estimate }}.source)) = lower({{ estimate }}.source)
{%- endmacro %}
