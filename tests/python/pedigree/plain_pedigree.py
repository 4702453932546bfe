"""The engine's model written out slowly: every genotype of every parent, with nothing pooled.

A pedigree is a pair of parents for each juvenile. Parents below the number of adults are sampled.
"""

import itertools
import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

MISSING = -1


@dataclass(frozen=True, eq=False)
class Locus:
    frequency: np.ndarray
    adult_calls: np.ndarray
    juvenile_calls: np.ndarray
    adult_dropout: float
    juvenile_dropout: float
    mistyping: float

    @property
    def genotypes(self):
        return list(itertools.combinations_with_replacement(range(len(self.frequency)), 2))

    def call_chance(self, call, genotype, dropout):
        """Read each allele, perhaps wrongly, and then perhaps lose one."""
        if call[0] == MISSING:
            return 1.0
        chance = 0.0
        for read in itertools.product(range(len(self.frequency)), repeat=2):
            reading = math.prod(
                (1 - self.mistyping) * (seen == true) + self.mistyping * self.frequency[seen]
                for seen, true in zip(read, genotype, strict=True)
            )
            alone = read.count(call[0]) / 2
            if call[1] == MISSING:
                chance += reading * alone
            else:
                chance += reading * (1 - dropout) * (sorted(read) == sorted(call))
                chance += reading * dropout * alone * (call[0] == call[1])
        return chance

    @cached_property
    def parent_tables(self):
        """For each sampled adult, and last for an unsampled one."""
        return [self.parent_table(parent) for parent in range(len(self.adult_calls) + 1)]

    @cached_property
    def juvenile_tables(self):
        return [self.juvenile_table(each) for each in range(len(self.juvenile_calls))]

    def parent_table(self, parent):
        p = self.frequency
        table = np.array([p[x] * p[y] * (1 + (x != y)) for x, y in self.genotypes])
        if parent < len(self.adult_calls):
            call = self.adult_calls[parent]
            table *= [self.call_chance(call, each, self.adult_dropout) for each in self.genotypes]
        return table

    def passed_on(self):
        """By genotype, the chance of passing on each allele."""
        return np.eye(len(self.frequency))[self.genotypes].mean(axis=1)

    def juvenile_table(self, juvenile):
        """P(call) by the genotypes of the two parents."""
        alleles, call = range(len(self.frequency)), self.juvenile_calls[juvenile]
        by_gametes = [
            [self.call_chance(call, (x, y), self.juvenile_dropout) for y in alleles]
            for x in alleles
        ]
        return self.passed_on() @ by_gametes @ self.passed_on().T

    def summed(self, pedigree, kept=()):
        """P(all calls), summed over the genotypes of all parents but those `kept`."""
        families = {}
        for juvenile, pair in enumerate(pedigree):
            pair = tuple(sorted(pair))
            families[pair] = families.get(pair, 1) * self.juvenile_tables[juvenile]
        operands = [item for pair, table in families.items() for item in (table, list(pair))]
        for parent in {*range(len(self.adult_calls)), *itertools.chain(*pedigree)}:
            operands += [self.parent_tables[min(parent, len(self.adult_calls))], [parent]]
        return np.einsum(*operands, list(kept), optimize="greedy")

    def gametes(self, pedigree, parent):
        belief = self.summed(pedigree, [parent])
        return belief @ self.passed_on() / belief.sum()


def rising(base, length):
    return math.prod(base + step for step in range(length))


def prior_chance(pedigree, prior, adults):
    """For a pedigree in which each unsampled adult has a label of its own."""
    families = Counter(map(frozenset, pedigree))
    chance = math.prod(
        (prior.concentration + place * prior.discount) * rising(1 - prior.discount, size - 1) * 2
        for place, size in enumerate(families.values())
    ) / rising(prior.concentration, len(pedigree))
    for parent, mates in Counter(itertools.chain(*families)).items():
        is_broodstock = prior.marks <= parent < adults
        chance *= rising(prior.broodstock_evenness if is_broodstock else prior.evenness, mates)
    urn = prior.evenness * (prior.marks + prior.unsampled)
    urn += prior.broodstock_evenness * (adults - prior.marks)
    return chance / rising(urn, 2 * len(families))


def sex_weight(pedigree, female_chances, contrast):
    parents, weight = sorted(set(itertools.chain(*pedigree))), 0.0
    for sexes in itertools.product((1, -1), repeat=len(parents)):
        sex = dict(zip(parents, sexes, strict=True))
        chances = [female_chances[p] if p < len(female_chances) else 0.5 for p in parents]
        weight += math.prod(
            chance if each == 1 else 1 - chance for chance, each in zip(chances, sexes, strict=True)
        ) * math.prod(1 - contrast * sex[a] * sex[b] for a, b in set(map(frozenset, pedigree)))
    return weight


def shape(pedigree, adults):
    """The pedigree without the labels of unsampled parents: each parent's set of offspring."""
    offspring = {}
    for juvenile, pair in enumerate(pedigree):
        for parent in pair:
            offspring.setdefault(parent, []).append(juvenile)
    return tuple(sorted((min(parent, adults), *young) for parent, young in offspring.items()))


def posterior(pedigrees, loci, prior, female_chances, contrast):
    """The exact chance of each shape, among these labelled pedigrees."""
    adults, copies, examples = len(female_chances), Counter(), {}
    for pedigree in pedigrees:
        copies[shape(pedigree, adults)] += 1
        examples[shape(pedigree, adults)] = pedigree
    weights = {
        key: copies[key]
        * prior_chance(pedigree, prior, adults)
        * sex_weight(pedigree, female_chances, contrast)
        * math.prod(locus.summed(pedigree) for locus in loci)
        for key, pedigree in examples.items()
    }
    return {key: weight / sum(weights.values()) for key, weight in weights.items()}
