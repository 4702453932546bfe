-- The checks between input tables are rows of findings, so that each names its file and line.
select * from {{ ref('int_input_findings') }}
where severity = 'error'
