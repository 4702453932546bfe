with

tallies as (
    select * from {{ ref('gmr_spawner_tallies') }}
),

season_tallies as (
    select * from {{ ref('gmr_tallies') }}
),

summed as (
    select
        population,
        year,
        source,
        sum(marks) as marks,
        sum(offspring) as offspring,
        arg_min(input_file, (input_file, input_line)) as input_file,
        arg_min(input_line, (input_file, input_line)) as input_line,
    from tallies
    group by all
),

offspring_without_marks as (
    select
        {{ finding(
            'error', 'offspring_without_marks', 'gmr_spawner_tallies',
            "'The row has offspring but no marks to which they could be assigned.'",
            column_name='offspring', value='offspring', row='tallies'
        ) }}
    from tallies
    where tallies.marks = 0 and tallies.offspring > 0
),

offspring_partly_given as (
    select
        {{ finding(
            'error', 'offspring_partly_given', 'gmr_spawner_tallies',
            "'Other rows of this season give offspring. Write 0 if these marks had none.'",
            column_name='offspring', row='tallies'
        ) }}
    from tallies
    inner join summed using (population, year, source)
    where tallies.offspring is null and summed.offspring is not null
),

{% for ours, theirs in [('marks', 'marks'), ('offspring', 'recaptures')] %}
    {{ ours }}_disagree as (
        select distinct
            {{ finding(
                'warning', 'spawner_tallies_disagree', 'gmr_spawner_tallies',
                "format('The " ~ ours ~ " add to {}, and gmr_tallies has {} " ~ theirs ~ ".', "
                ~ "summed." ~ ours ~ ", season_tallies." ~ theirs ~ ")",
                column_name=ours, value='summed.' ~ ours, row='summed'
            ) }}
        from summed
        inner join season_tallies using (population, year)
        where
            summed.source in (season_tallies.source, 'input')
            and summed.{{ ours }} != season_tallies.{{ theirs }}
    ){{ ',' if not loop.last }}
{% endfor %}

select * from offspring_without_marks
union all
select * from offspring_partly_given
union all
select * from marks_disagree
union all
select * from offspring_disagree
