models:
  - name: pedigree_diagnostics
    description: One row per population and year for which we inferred a pedigree, with how far to trust it.
    columns:
      - {name: population, description: "{{ doc('population') }}"}
      - {name: year, description: "{{ doc('year') }}"}
      - {name: chains, description: Independent runs of the sampler.}
      - {name: draws, description: "Pedigrees kept, over all chains."}
      - {name: loci_used, description: Loci that the engine used.}
      - {name: loci_ignored, description: Loci left out as monomorphic or haploid.}
      - name: between_chain_cv
        description: >
          CV between chains of the hypergeometric estimate, or of the count of parents where there
          are no recaptures.
      - {name: has_converged, description: Whether that CV is under 5%.}
      - {name: is_panel_weak, description: Whether the loci are too weak for parents or half sibs.}
      - name: chance_matches
        description: Unrelated sampled adults that a juvenile is expected to match at every locus.
      - name: half_sib_information
        description: Expected log likelihood ratio of a pair of half sibs. Under 2 is weak.
      - {name: dropout_rate, description: Learned share of genotypes that lose an allele.}
      - {name: mistyping_rate, description: Learned share of alleles that are misread.}
      - {name: sib_rate, description: Learned chance that two parents are full siblings.}
      - {name: rejected_links, description: Links to sampled adults that the mismatch rule removed.}
      - {name: caution, description: "{{ doc('caution') }}"}
