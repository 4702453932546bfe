"""Slow, plain twins of the mixture statistics, which share no code with the package."""

import itertools
import math

import numpy as np


def run_here(jobs):
    return [job.function(**job.tables, **job.options) for job in jobs]


def likelihood(genotype, counts, allele_prior, locus_of_allele):
    """Draw the fish's gene copies one at a time from an urn, putting back two of each."""
    urn = counts + allele_prior
    chance = 1.0
    for locus, pair in enumerate(genotype):
        copies = [allele for allele in pair if allele >= 0]
        for allele in copies:
            chance *= urn[allele] / urn[locus_of_allele == locus].sum()
            urn[allele] += 1
        chance *= 2 if len(set(copies)) == 2 else 1
    return chance


def chances(baseline, allele_prior, prior, fish, origins, one, others, is_full):
    """The weight of each collection for one fish, given the origins of the others."""
    weights = []
    for collection in range(len(prior)):
        members = [other for other in others if origins[other] == collection]
        counts = baseline.counts[:, collection].copy()
        for allele in fish[members].ravel() if is_full else ():
            counts[allele] += allele >= 0
        fit = likelihood(fish[one], counts, allele_prior, baseline.locus_of_allele)
        weights.append(fit * (len(members) + prior[collection]))
    return np.array(weights)


def sweeps(baseline, allele_prior, prior, fish, origins, uniforms, is_full, search_order):
    origins, history = list(origins), []
    for row in uniforms:
        for one, uniform in enumerate(row):
            others = [other for other in range(len(fish)) if other != one]
            weights = chances(baseline, allele_prior, prior, fish, origins, one, others, is_full)
            order = search_order(one, origins[one])
            origins[one] = order[np.argmax(weights[order].cumsum() > uniform * weights.sum())]
        history.append(list(origins))
    return np.array(history)


def exact_posterior(baseline, allele_prior, prior, fish, is_full):
    """Mean and sd of the stock proportions, and fish × stock probabilities, over all origins."""
    in_stock = np.eye(len(baseline.stocks))[baseline.stock_of_collection]
    weight = len(fish) + 1
    total = mean = square = assigned = 0
    for origins in itertools.product(range(len(prior)), repeat=len(fish)):
        joint = math.prod(
            chances(baseline, allele_prior, prior, fish, origins, one, range(one), is_full)[origin]
            for one, origin in enumerate(origins)
        )
        stocks = in_stock[list(origins)]
        alpha = stocks.sum(axis=0) + prior @ in_stock
        total += joint
        mean += joint * alpha / weight
        square += joint * alpha * (alpha + 1) / (weight * (weight + 1))
        assigned += joint * stocks
    return mean / total, np.sqrt(square / total - (mean / total) ** 2), assigned / total
