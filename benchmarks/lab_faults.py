"""How often the screens for a lab's faults fire on sound data, and on data with a known fault.

Usage: python benchmarks/lab_faults.py [sound] [faulty] [real] [--seasons N] [--real FOLDER]

`sound` and `faulty` are simulated. FOLDER holds other agencies' files, as the tests read them.
"""

import argparse
import tempfile
import time
from collections import Counter
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from salmonrun.formats.genetics.colony_input import read_colony_input
from salmonrun.formats.genetics.genepop import read_genepop
from salmonrun.formats.genetics.gtseq import read_gtseq
from salmonrun.formats.genetics.lab_codes import settle_codes
from salmonrun.formats.genetics.rubias import read_rubias
from salmonrun.genetics import simulate as seasons
from salmonrun.lab.simulate import miscode, screen_inputs
from salmonrun.mixed_stock import simulate as mixtures
from salmonrun.settings.input import InputSettings
from salmonrun.warehouse.build import check

SIZES = {"spawners": 400, "marks": 80, "juveniles": 300}
MICROSATELLITES = seasons.GeneticDesign(**SIZES)
SNPS = replace(MICROSATELLITES, microsatellites=0, snps=96)
FEW = {"spawners": 12, "marks": 10, "juveniles": 200}
SMALL = {"spawners": 120, "marks": 20, "juveniles": 40}
BASELINE = mixtures.BaselineDesign(fish_per_collection=50)
SNP_BASELINE = replace(BASELINE, loci=60, alleles=2, fst_between_stocks=0.1)


def mixture(design, rng, lacking=None):
    tables = mixtures.simulate(mixtures.MixtureDesign(design, fish=200), rng)
    return tables | {"baseline_samples": tables["baseline_samples"].query("stock != @lacking")}


SOUND = {
    "14 microsatellites": partial(seasons.simulate, MICROSATELLITES),
    "96 SNPs": partial(seasons.simulate, SNPS),
    "12 spawners, microsatellites": partial(seasons.simulate, replace(MICROSATELLITES, **FEW)),
    "12 spawners, SNPs": partial(seasons.simulate, replace(SNPS, **FEW)),
    "60 fish, SNPs": partial(seasons.simulate, replace(SNPS, **SMALL)),
    "300 SNPs, with broodstock and strays": partial(
        seasons.simulate, replace(SNPS, snps=300, broodstock=20, hatchery_juveniles=40, yearlings=9)
    ),
    "mixture, 13 microsatellites": partial(mixture, BASELINE),
    "mixture, 60 SNPs": partial(mixture, SNP_BASELINE),
    "mixture, 60 SNPs, a stock not in the baseline": partial(
        mixture, SNP_BASELINE, lacking="Simulated Central"
    ),
}
# The season, whose alleles are changed, the number of loci, and the shift (0 for an exchange).
FAULTY = [
    ("14 microsatellites", "all", 2, 1),
    ("14 microsatellites", "all", 2, 4),
    ("14 microsatellites", "adjoining", 3, 4),
    ("14 microsatellites", "scattered", 14, 2),
    ("96 SNPs", "all", 10, 0),
    ("96 SNPs", "adjoining", 20, 0),
    ("96 SNPs", "scattered", 20, 0),
    ("mixture, 13 microsatellites", "all", 3, 4),
    ("mixture, 13 microsatellites", "adjoining", 13, 4),
    ("mixture, 60 SNPs", "all", 10, 0),
    ("mixture, 60 SNPs", "adjoining", 20, 0),
]
PLATE_FISH = 48


def alarms(tables):
    found = screen_inputs(tables)
    notes = settle_codes(tables["genotypes"], InputSettings())[1]
    return [*found["sex_markers"], *found["loci"], *notes]


def count_false_alarms(count):
    for number, (name, draw) in enumerate(SOUND.items()):
        start = time.process_time()
        fired = sum(bool(alarms(draw(np.random.default_rng([1, number, n])))) for n in range(count))
        seconds = (time.process_time() - start) / count
        print(f"{name}: {fired} of {count} seasons had an alarm ({seconds:.2f} CPU s each)")


def count_false_placeholders(count):
    """True pedigrees, in which no parent is a placeholder, through `salmonrun check`."""
    designs = [
        replace(MICROSATELLITES, microsatellites=0, **sizes) for sizes in (SIZES, FEW, SMALL)
    ]
    drawn = [
        seasons.simulate(
            replace(design, population=f"River {number}", year=2000 + n),
            np.random.default_rng([3, number, n]),
        )
        for number, design in enumerate(designs)
        for n in range(count)
    ]
    with tempfile.TemporaryDirectory() as work:
        for name in ("genetic_samples", "parentage"):
            pd.concat(one[name] for one in drawn).to_csv(Path(work, f"{name}.csv"), index=False)
        fired = sum(finding.check_name == "placeholder_parent" for finding in check(Path(work)))
    print(f"true pedigrees: {fired} of {len(drawn)} seasons had a placeholder")


def faulty_season(name, who, locus_count, shift_bp, rng):
    tables = SOUND[name](rng)
    samples = tables.get("fishery_samples")
    if samples is None:
        samples = tables["genetic_samples"].query("role == 'juvenile'")
    fish = samples["sample_id"].to_numpy()
    if who == "adjoining":
        fish = fish[rng.integers(len(fish) - PLATE_FISH) :][:PLATE_FISH]
    elif who == "scattered":
        fish = rng.choice(fish, PLATE_FISH, replace=False)
    loci = rng.choice(sorted(set(tables["genotypes"]["locus"])), locus_count, replace=False)
    genotypes = miscode(tables["genotypes"], fish, loci, shift_bp)
    return screen_inputs(tables | {"genotypes": genotypes}), set(fish), set(loci)


def measure_power(count):
    for number, case in enumerate(FAULTY):
        totals = Counter()
        for season in range(count):
            found, fish, loci = faulty_season(*case, np.random.default_rng([2, number, season]))
            named = {row["locus"] for row in found["loci"]}
            on_plate = {row["sample_id"] for row in found["fish"]}
            totals.update(
                seasons=bool(named),
                loci=len(named & loci) / len(loci),
                wrong_loci=len(named - loci),
                fish=len(on_plate & fish) / len(fish),
                wrong_fish=len(on_plate - fish),
            )
        print(case, ", ".join(f"{name} {total / count:.2f}" for name, total in totals.items()))


def real_sets(real):
    def season(file, roles):
        return {"genetic_samples": file.samples.assign(role=roles), "genotypes": file.genotypes}

    def stocks(baseline, caught):
        return {
            "baseline_samples": baseline.samples.assign(stock=baseline.samples["repunit"]),
            "fishery_samples": caught.samples.rename(columns={"collection": "fishery"}),
            "genotypes": pd.concat([baseline.genotypes, caught.genotypes]),
        }

    chilkat = read_rubias(real / "chilkat/genotypes.csv")
    is_adult = chilkat.samples["repunit"] == "adults"
    yield "chilkat", season(chilkat, np.where(is_adult, "spawner", "juvenile"))
    colony = read_colony_input(real / "mckenzie/Colony2.Dat")
    yield "mckenzie", season(colony, colony.samples["role"])
    for path in [*sorted(real.glob("mckenzie/genepop_*")), *real.glob("genotype_layouts/*.gen")]:
        yield path.name, season(read_genepop(path), "spawner")
    for ending, read in (("csv", read_gtseq), ("tsv", read_rubias)):
        for path in real.glob(f"genotype_layouts/*.{ending}"):
            yield path.name, season(read(path), "spawner")
    for start in ("gsi_chinook/", "gsi_alewife/alewife_"):
        files = (read_rubias(real / f"{start}{name}.csv") for name in ("baseline", "mixture"))
        yield start.partition("/")[0], stocks(*files)
    caught = read_rubias(real / "gsi_bayes/mixture.csv")
    counts = pd.read_csv(real / "gsi_bayes/baseline_allele_counts.csv", dtype={"allele": str})
    yield (
        "gsi_bayes",
        {
            "baseline_allele_counts": counts.assign(stock=counts["collection"]),
            "fishery_samples": caught.samples.rename(columns={"collection": "fishery"}),
            "genotypes": caught.genotypes,
        },
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["sound", "faulty"])
    parser.add_argument("--seasons", type=int, default=100)
    parser.add_argument("--real", type=Path, default=Path("../shared/real"))
    arguments = parser.parse_args()
    if "sound" in arguments.parts:
        count_false_alarms(arguments.seasons)
        count_false_placeholders(arguments.seasons)
    if "faulty" in arguments.parts:
        measure_power(arguments.seasons // 5)
    if "real" in arguments.parts:
        for name, tables in real_sets(arguments.real):
            start = time.process_time()
            print(
                f"{name}: {alarms(tables) or 'no alarm'}, {time.process_time() - start:.1f} CPU s"
            )


if __name__ == "__main__":
    main()
