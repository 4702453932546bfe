{#
    The rule for "preferred". Gives the rows of `candidates`, which has the columns of `estimates`,
    and their `preference` from 1 among the rows that share the columns `among`.
#}
{% macro with_preference(candidates, among='population, year, quantity, origin, sex, age') -%}
    select
        * exclude (choice_rank, method_rank),
        row_number() over (
            partition by {{ among }}
            order by
                estimate is null,
                choice_rank nulls last,
                method_rank nulls last,
                method,
                list_position(['salmonrun', 'colony', 'franz'], lower(source)) nulls last,
                source
        ) as preference,
    from (
        select
            candidate.*,
            (
                select min(choice.choice_rank) from ({{ ranked_choices() }}) as choice
                where {{ choice_fits('choice', 'candidate') }}
            ) as choice_rank,
            methods.preference_rank as method_rank,
        from {{ candidates }} as candidate
        left join {{ ref('glossary') }} as methods
            on methods.kind = 'method' and candidate.method = methods.name
    )
{%- endmacro %}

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
    {{ estimate }}.estimate is not null
    and coalesce({{ choice }}.population, {{ estimate }}.population) = {{ estimate }}.population
    and coalesce({{ choice }}.year, {{ estimate }}.year) = {{ estimate }}.year
    and lower(coalesce({{ choice }}.quantity, {{ estimate }}.quantity)) = {{ estimate }}.quantity
    and lower(coalesce({{ choice }}.method, {{ estimate }}.method)) = {{ estimate }}.method
    and lower(coalesce({{ choice }}.source, {{ estimate }}.source)) = lower({{ estimate }}.source)
{%- endmacro %}
