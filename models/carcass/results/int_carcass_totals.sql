select
    *,
    row_number() over (
        partition by population, year
        order by estimate is null, list_position([
            'carcass_cjs', 'carcass_stratified', 'carcass_petersen_examined', 'carcass_petersen'
        ], method)
    ) = 1 as is_first_choice,
from {{ fit_rows('int_carcass_fits', 'totals') }}
