select * from {{ ref('int_tags_estimates') }}
union all by name
select * from {{ ref('stg_reported_estimates') }}
where quantity = 'terminal_run'
