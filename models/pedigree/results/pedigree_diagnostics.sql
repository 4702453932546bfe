select
    population,
    year,
    chains,
    draws,
    loci_used,
    loci_ignored,
    between_chain_cv,
    has_converged,
    is_panel_weak,
    chance_matches,
    half_sib_information,
    dropout_rate,
    mistyping_rate,
    sib_rate,
    rejected_links,
    caution,
from {{ fit_rows('int_pedigree_fits', 'diagnostics') }}
order by population, year
