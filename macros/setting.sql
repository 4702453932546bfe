{# The value of a setting, such as setting('trap.min_recaptures', 'integer'). #}
{% macro setting(name, data_type) -%}
    (
        select cast(
            if(count(*) = 1, any_value(value), error('{{ name }} is not a setting'))
            {{- '::json' if data_type.endswith('[]') }} as {{ data_type }}
        )
        from {{ salmonrun.portable_ref('build_settings') }}
        where name = '{{ name }}'
    )
{%- endmacro %}
