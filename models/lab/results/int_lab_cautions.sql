with

miscodings as (
    select
        population,
        fishery,
        year,
        stock,
        sides,
        left_out,
        list(locus order by locus) as loci,
    from {{ ref('int_lab_miscodings') }}
    group by all
)

select
    * exclude (sides, loci),
    {{ caution('alleles_miscoded', 'may_be_biased', "format(
        'Alleles are coded differently between {} at {}. {} left out, but the fault may reach '
        || 'further than was found.',
        sides, " ~ some_of('loci') ~ ",
        case left_out when 'fish' then 'Those fish are' when 'calls' then 'Those calls are'
        else 'Those loci are' end
    )") }} as caution,
from miscodings
