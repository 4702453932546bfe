models:
  - name: int_lab_samples
    description: >
      One row per genotyped fish and group that it is screened in: a season, the baseline, or a
      fishery and year.

  - name: int_lab_allele_counts
    description: >
      One row per counted allele of a baseline collection that has no genotyped fish, and whether
      it is a code for no call.

  - name: int_lab_fits
    description: One row per group with a sex marker or a miscoding, and lists of what was found.

  - name: int_lab_fish
    description: >
      One row per row of int_lab_samples, with its sex by marker and whether it is left out as
      miscoded.

  - name: int_lab_calls
    description: >
      One row per sample and locus that later subjects may use: no sex marker, and no miscoded call.

  - name: int_lab_miscodings
    description: One row per locus and batch of fish that codes its alleles differently.

  - name: int_lab_cautions
    description: One row per miscoded batch, with the caution for the estimates that rest on it.

  - name: int_lab_findings
    description: One row per sex marker, set of contradicted sexes, miscoded locus or plate.
