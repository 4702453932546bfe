with

samples as (
    select * from {{ ref('int_mixed_stock_samples') }}
),

allele_counts as (
    select * from {{ ref('baseline_allele_counts') }}
),

members as (
    select
        collection,
        stock,
        min((input_file, input_line)) as place,
    from (
        select
            collection,
            stock,
            input_file,
            input_line,
        from samples
        where role = 'baseline'
        union all
        select
            collection,
            stock,
            input_file,
            input_line,
        from allele_counts
    ) as listed
    group by all
),

split_collections as (
    select
        collection,
        string_agg(stock, ' and ' order by stock) as stocks,
        max(place) as place,
    from members
    group by all
    having count(*) > 1
),

replaced_counts as (
    select
        collection,
        min((input_file, input_line)) as place,
    from allele_counts
    where
        collection in (
            select samples.collection from samples
            where samples.loci_typed > 0
        )
    group by all
),

named_stocks as (
    select
        unnest(list_distinct([stock, confused_with])) as stock,
        input_file,
        input_line,
    from {{ ref('confused_stocks') }}
)

select
    {{ finding(
        'error', 'collection_in_two_stocks', none,
        "format('The collection {} is in the stocks {}. Put it in one.', collection, stocks)",
        column_name='stock', value='collection',
        population='null', year='null', file='place[1]', line='place[2]'
    ) }}
from split_collections

union all

select
    {{ finding(
        'error', 'sample_in_baseline_and_fishery', 'fishery_samples',
        "format('{} is also in baseline_samples. Give each fish its own id.', sample_id)",
        column_name='sample_id', value='sample_id', population='null'
    ) }}
from samples
qualify role = 'fishery' and count(*) over (partition by sample_id) > 1

union all

select
    {{ finding(
        'warning', 'collection_given_twice', 'baseline_allele_counts',
        "format('The collection {} has genotyped fish, so its counts are not used.', collection)",
        column_name='collection', value='collection',
        population='null', year='null', file='place[1]', line='place[2]'
    ) }}
from replaced_counts

union all

select
    {{ finding(
        'warning', 'missing_calls_counted', 'baseline_allele_counts',
        "format('An allele of {} means a missing call, so this count is not used. If it is an '
        || 'allele, list it in allele_codes under [input] in salmonrun.toml.', allele)",
        column_name='allele', value='allele', population='stock', year='null'
    ) }}
from {{ ref('int_lab_allele_counts') }}
where is_no_call

union all

select
    {{ finding(
        'error', 'confused_stock_not_in_baseline', 'confused_stocks',
        "format('{} is not a stock of the baseline.', stock)",
        value='stock', population='stock', year='null'
    ) }}
from named_stocks
anti join members using (stock)
