with

genotypes as not materialized (
    select * from {{ ref('genotypes') }}
),

-- Genepop pads sizes with zeros, and 098 is the allele that another file calls 98.
-- The reader leaves a 0 only where that is an allele.
unpadded as (
    select
        *,
        if(allele_1 = '0', '0', nullif(ltrim(allele_1, '0'), '')) as first_allele,
        if(allele_2 = '0', '0', nullif(ltrim(allele_2, '0'), '')) as second_allele,
    from genotypes
),

calls as not materialized (
    select
        sample_id,
        locus,
        least(first_allele, second_allele) as allele_1,
        case
            when first_allele is not null and second_allele is not null
                then greatest(first_allele, second_allele)
        end as allele_2,
        input_file,
        input_line,
    from unpadded
    where first_allele is not null or second_allele is not null
),

-- A hash is quicker to group than two texts. A lone call that shares one comes through unchanged.
repeated as (
    select hash(sample_id, locus) as call_hash from genotypes
    group by all
    having count(*) > 1
),

-- A rerun may repeat or complete a call. One that contradicts it is kept for the findings.
repeats as (
    select
        calls.*,
        first_value(calls.allele_1) over fullest_first as kept_1,
        first_value(calls.allele_2) over fullest_first as kept_2,
        row_number() over fullest_first = 1 as is_kept,
    from calls
    inner join repeated on hash(calls.sample_id, calls.locus) = repeated.call_hash
    window fullest_first as (
        partition by calls.sample_id, calls.locus
        order by calls.allele_2 is null, calls.input_file, calls.input_line
    )
),

settled as (
    select
        sample_id,
        locus,
        kept_1,
        kept_2,
        any_value(input_file) filter (where is_kept) as kept_file,
        any_value(input_line) filter (where is_kept) as kept_line,
        min(
            concat_ws('/', allele_1, allele_2)
            || concat(' (', input_file, ' line ', input_line, ')')
        ) filter (
            where if(
                allele_2 is null,
                allele_1 not in (kept_1, coalesce(kept_2, kept_1)),
                allele_1 != kept_1 or allele_2 != kept_2
            )
        ) as conflicting_call,
    from repeats
    group by sample_id, locus, kept_1, kept_2
)

select calls.* from calls
anti join repeated on hash(calls.sample_id, calls.locus) = repeated.call_hash
union all by name
select
    sample_id,
    locus,
    kept_1 as allele_1,
    kept_2 as allele_2,
    kept_file as input_file,
    kept_line as input_line,
    conflicting_call,
from settled
