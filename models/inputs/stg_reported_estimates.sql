with

given as (
    select
        * replace (lower(quantity) as quantity, lower(age) as age),
        sqrt(variance) as se,
        {{ is_share('quantity') }} as is_share,
        -- With a variance and no limits, a figure gets normal ones.
        if(lower_95 is null and upper_95 is null, 1.96 * se, null) as margin,
    from {{ ref('reported_estimates') }}
),

figures as (
    select
        *,
        {{ cautions([
            caution('stated_by_user', 'note', 'caution', 'archive_id is null'),
            caution('stated_by_agency', 'note', 'caution', 'archive_id is not null'),
            caution('provisional', 'note',
                "'It is provisional, and the agency may revise it.'", 'is_provisional'),
            caution('not_best_value', 'note',
                "'The agency does not name it as its best value.'", 'not is_best_value'),
            caution('part_of_population', 'may_run_low',
                "'It counts only a part of the population.'",
                "population_fit = 'portion' and not is_share"),
            caution('several_populations', 'may_run_high',
                "'It counts other populations too.'",
                "population_fit = 'multiple' and not is_share"),
            caution('share_of_other_area', 'note',
                "'It is the share in a smaller or larger area than that of the population.'",
                "population_fit != 'same' and is_share"),
            caution('limit_held', 'note',
                "'The lower limit is below zero and is given as zero.'", 'estimate < margin'),
            caution('limit_held', 'note',
                "'The upper limit is given as at most 1.'", 'is_share and estimate + margin > 1'),
        ]) }} as cautions,
    from given
)

select
    population,
    year,
    quantity,
    'reported' as method,
    source,
    origin,
    sex,
    age,
    estimate,
    se,
    if(margin is null, lower_95, greatest(estimate - margin, 0)) as lower_95,
    case
        when margin is null then upper_95
        when is_share then least(estimate + margin, greatest(estimate, 1))
        else estimate + margin
    end as upper_95,
    case
        when margin is not null then 'normal'
        when coalesce(lower_95, upper_95) is not null then 'reported'
    end as interval_method,
    {{ caution_text() }} as caution,
    cautions,
    is_best_value,
    -- The archive's name, and in the exchange also that of the agency which submitted the figure.
    split_part(archive_id, ' ', 1)
    || if(archive_id like 'nosa %', split_part(archive_id, '|', 2), '') as agency,
from figures
