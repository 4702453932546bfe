"""Small invented seasons, each a population, in which every screen and rule has work to do."""

import numpy as np
import pandas as pd

from salmonrun.genetics.simulate import GeneticDesign, simulate


class Seasons:
    """Collects the rows of genetic_samples, genotypes and parentage, a fish at a time."""

    def __init__(self):
        self.rng = np.random.default_rng(1)
        self.samples, self.parentage, self.alleles = [], [], {}
        self.population = None

    def fish(self, sample_id, role, alleles=None, **fields):
        row = {"sample_id": sample_id, "population": self.population, "year": 2020, "role": role}
        self.samples.append(row | fields)
        if alleles is not None:
            self.alleles[sample_id] = alleles

    def stranger(self, loci=14):
        return 100 + 4 * self.rng.integers(0, 25, (loci, 2))

    def child(self, *parents):
        pairs = [self.alleles.get(parent, self.stranger()) for parent in parents]
        return np.transpose([self.rng.permuted(pair, axis=1)[:, 0] for pair in pairs])

    def link(self, offspring_id, parent_1_id, parent_2_id, source="COLONY"):
        self.parentage.append((offspring_id, source, parent_1_id, parent_2_id))

    def juvenile(self, sample_id, *parents, **fields):
        self.fish(sample_id, "juvenile", self.child(*parents), **fields)
        self.link(sample_id, *parents)

    def tables(self):
        calls = [
            (sample_id, f"L{locus}", *pair)
            for sample_id, alleles in self.alleles.items()
            for locus, pair in enumerate(alleles)
        ]
        return {
            "genetic_samples": pd.DataFrame(self.samples).convert_dtypes(),
            "genotypes": pd.DataFrame(
                calls, columns=["sample_id", "locus", "allele_1", "allele_2"]
            ),
            "parentage": pd.DataFrame(
                self.parentage, columns=["offspring_id", "source", "parent_1_id", "parent_2_id"]
            ),
        }


def add_screens(seasons):
    """Marks M1 to M4 and TEN; ten juveniles that count, with seven recaptures by COLONY."""
    seasons.population = "Screens"
    for name in ("M1", "M2", "M3", "M4"):
        seasons.fish(name, "spawner", seasons.stranger())
    seasons.fish("TEN", "spawner", seasons.stranger()[:10])
    seasons.fish("NINE", "spawner", seasons.stranger()[:9])
    seasons.fish("BLANK", "spawner")
    seasons.fish("COPY", "spawner", seasons.alleles["M2"][:12])
    seasons.fish("BELOW", "spawner", seasons.stranger(), reach="Estuary")
    seasons.fish("BROOD", "broodstock", seasons.stranger())
    seasons.fish("M1-AGAIN", "broodstock", seasons.alleles["M1"][:13])
    seasons.fish("COHO", "juvenile", seasons.stranger() + [[0, 300]] * np.eye(14, 1, dtype=int))
    april, may = {"sampled_on": "2021-04-05"}, {"sampled_on": "2021-05-04"}
    for number, parents in enumerate([("M1", "M2"), ("M1", "*1"), ("M1", "*1"), ("BELOW", "*2")]):
        seasons.juvenile(f"J{number}", *parents, fork_length_mm=40 + number, **april)
    for number, length in ((4, 60), (5, 60), (6, 75)):
        seasons.juvenile(f"J{number}", "*3", f"#{number}", fork_length_mm=length, **may)
    seasons.fish("J7", "juvenile", seasons.child("M2", "*4"))
    seasons.link("J7", "COPY", "*4")
    for name, mismatches in (("J8", 1), ("J9", 2)):
        seasons.juvenile(name, "M3", "*5")
        seasons.alleles[name][:mismatches] = 202
    seasons.juvenile("LONG", "M4", "*6", fork_length_mm=52, **april)
    seasons.juvenile("AGED", "*7", "*8", age=1)
    seasons.juvenile("STRAY", "BROOD", "*9")
    for offspring, parent in (("J0", "M2"), ("J1", "M1"), ("J4", "M4")):
        seasons.link(offspring, parent, None, source="FRANz")


def add_lengths(seasons):
    """Scale-aged subyearlings grow from 40 to 80 mm, and yearlings from 90 to 180 mm."""
    seasons.population = "Lengths"
    early, late = "2021-02-01", "2021-06-01"
    aged = [(0, early, 40), (0, late, 80), (1, early, 90), (1, late, 180)]
    for number, (age, day, length) in enumerate(aged * 3):
        fields = {"age": age, "sampled_on": day, "fork_length_mm": length + number // 4 - 1}
        seasons.fish(f"scale-{number}", "juvenile", **fields)
    for day, length in ((early, 42), (early, 62), (early, 85), (late, 85)):
        seasons.fish(f"{day} {length}", "juvenile", sampled_on=day, fork_length_mm=length)


def add_thin_seasons(seasons):
    seasons.population = "No marks"
    seasons.juvenile("orphan", "*1", "#1")
    seasons.population = "No juveniles"
    seasons.fish("alone", "spawner", seasons.stranger())
    seasons.population = "Unlike"
    seasons.fish("early loci", "spawner", np.vstack([seasons.stranger(), np.zeros((14, 2), int)]))
    seasons.fish("late loci", "juvenile", np.vstack([np.zeros((14, 2), int), seasons.stranger()]))
    seasons.population = "O'Brien {{ x }}"
    seasons.fish("one mark", "spawner")
    seasons.fish("one juvenile", "juvenile")
    seasons.link("one juvenile", "one mark", "#1")


def add_partial_lists(seasons):
    """Lists of samples made from a file of results, which names only the fish with a link."""
    for population, mate in (("Assigned juveniles", None), ("Assigned marks", "#1")):
        seasons.population = population
        for number in range(20):
            parent, child = (f"{seasons.population} {role}{number}" for role in "MJ")
            seasons.fish(parent, "spawner")
            seasons.fish(child, "juvenile")
            seasons.link(child, parent, mate)


def add_changed_panels(seasons):
    """Three marks and six juveniles at 14 loci, of which some have 30 more. Four links."""
    for population, widened in (("Wider juveniles", "J"), ("One rerun", "J0")):
        seasons.population = population
        marks = [f"{population} M{number}" for number in range(3)]
        for mark in marks:
            seasons.fish(mark, "spawner", seasons.stranger())
        seasons.fish(f"{population} copy", "spawner", seasons.alleles[marks[0]][:12])
        seasons.fish(f"{population} nine", "spawner", seasons.stranger(9))
        for number, parent in enumerate([marks[0], *marks, "*1", "*1"]):
            name = f"{population} J{number}"
            seasons.juvenile(name, parent, f"#{number}")
            if f"J{number}".startswith(widened):
                seasons.alleles[name] = np.vstack([seasons.alleles[name], seasons.stranger(30)])


def add_gaps(seasons):
    """Ungenotyped broodstock, a juvenile that COLONY never saw, and weeks of mixed lengths."""
    seasons.population = "Gaps"
    seasons.fish("gap mark", "spawner", seasons.stranger())
    seasons.fish("gap brood", "broodstock")
    seasons.juvenile("gap stray", "gap brood", "#1")
    seasons.juvenile("gap linked", "gap mark", "#2")
    seasons.juvenile("gap unlinked", "*1", "#3")
    seasons.fish("gap unlisted", "juvenile", seasons.stranger())
    for number, (age, length) in enumerate([(1, 100), (1, 104), (0, 40), (None, 102)]):
        fields = {"age": age, "fork_length_mm": length, "sampled_on": "2021-02-01"}
        seasons.juvenile(f"gap {length}", "*2", f"#1{number}", **fields)
    for number, length in enumerate([40, 41, 42, 60, 61]):
        fields = {"fork_length_mm": length, "sampled_on": "2021-05-04"}
        seasons.juvenile(f"gap May {length}", "gap mark", f"#2{number}", **fields)


def add_few_parents(seasons):
    """Every juvenile is from one of two pairs of marks."""
    seasons.population = "Few parents"
    for number in range(4):
        seasons.fish(f"few M{number}", "spawner", seasons.stranger())
    for number in range(45):
        seasons.juvenile(f"few J{number}", f"few M{number % 2}", f"few M{2 + number % 2}")


def simulated(population, change=None, **options):
    """A simulated season whose juveniles' genotypes have been through `change`."""
    sizes = {"spawners": 200, "marks": 60, "juveniles": 100} | options
    tables = simulate(GeneticDesign(population=population, **sizes), np.random.default_rng(1))
    del tables["simulated_truth"]
    if change:
        juveniles = tables["genetic_samples"].query("role == 'juvenile'").sample_id
        calls = tables["genotypes"].dropna()
        is_juvenile = calls.sample_id.isin(juveniles)
        tables["genotypes"] = pd.concat([calls[~is_juvenile], change(calls[is_juvenile])])
    return tables


def shift(size_bp, loci=14):
    def change(calls):
        added = size_bp * calls.locus.isin(sorted(set(calls.locus))[:loci])
        return calls.assign(
            allele_1=calls.allele_1.astype(int) + added, allele_2=calls.allele_2.astype(int) + added
        )

    return change


def stack(*folders):
    names = {name for folder in folders for name in folder}
    return {
        name: pd.concat([folder[name].astype(object) for folder in folders if name in folder])
        for name in names
    }
