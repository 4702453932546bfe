"""A lab's codes for no call, in a file that is being imported."""

from pathlib import Path

import pandas as pd

from salmonrun.core.calls import ALLELES, tally, with_texts
from salmonrun.inputs.no_calls import judge_labels
from salmonrun.inputs.settings_file import load_settings
from salmonrun.settings.input import InputSettings


def folder_settings(folder: Path) -> InputSettings:
    """Any error in them is reported when the rows are added."""
    return load_settings(folder)[0].input if folder.is_dir() else InputSettings()


def settle_codes(
    genotypes: pd.DataFrame, settings: InputSettings
) -> tuple[pd.DataFrame, list[str]]:
    """The rows to write, and what a build will decide of their labels. Lone alleles are first.

    A lab's own codes are written as they are, so that a setting can overrule the decision later.
    Where 0 is an allele, the empty calls stay too, as they are part of the evidence for it.
    """
    decisions = judge_labels(tally(genotypes, ["locus", *ALLELES]), settings)
    notes = [decision.message for decision in decisions if decision.message]
    zero = next((decision for decision in decisions if decision.label == "0"), None)
    if zero and zero.is_allele:
        return with_texts(genotypes), notes
    if zero and not zero.message:
        first, second = (genotypes[name].mask(genotypes[name] == "0") for name in ALLELES)
        genotypes = genotypes.assign(
            allele_1=first.fillna(second), allele_2=second.mask(first.isna())
        )
    return with_texts(genotypes.dropna(subset="allele_1", ignore_index=True)), notes
