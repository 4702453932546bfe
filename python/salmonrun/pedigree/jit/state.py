"""The arrays that one chain works on.

A *family* is a set of full sibs. It has two *edges*, 2·family and 2·family + 1, and each edge
leads to a parent. Parents live in *slots*. With A sampled adults:

    0 … A − 1     the sampled adults: marks, then broodstock
    A             the *stranger*, who stands for every adult that has no offspring yet
    beyond        inferred parents, each made when a family takes the stranger

A parent's *origin*, min(slot, A), fixes the prior of its genotype and sex.
A *message* is what a family's genotypes say about the genotype of the parent at one of its edges.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
# Unsigned, which spares a kernel the test for a negative index.
Indices = NDArray[np.uint32]
Floats = NDArray[np.float64]
Singles = NDArray[np.float32]

NONE = -1

# Places in Tree.totals.
FAMILIES, INFERRED_PARENTS, SLOTS_USED = range(3)
# First index of the error rates and tallies.
JUVENILE, ADULT = range(2)
# Second index of Multiallelic.tally.
DROPOUTS, MISTYPINGS, CALLS = range(3)

# Two parents have four alleles, and one more allows for an error. Any others are taken as errors.
MAX_FAMILY_ALLELES = 5
CLASSES = MAX_FAMILY_ALLELES + 1
CLASS_GENOTYPES = CLASSES * (CLASSES + 1) // 2

# Numbers that lanes.py works on at once. Rows that it reads have room for a last whole set.
LANES, SINGLE_LANES = 8, 16

# Loci that a scan multiplies in single precision before it goes on in double.
MULTIALLELIC_BLOCK = 4
BIALLELIC_BLOCK = 8

# Long products are rescaled this often, and held above a floor so that they never underflow.
RESCALE_EVERY = 8
PRODUCT_FLOOR = 1e-120
MESSAGE_FLOOR = 1e-15


class Tree(NamedTuple):
    """The pedigree, as linked lists that end in NONE."""

    adults: int
    totals: Ints
    family_of: Ints  # by juvenile
    next_member: Ints  # by juvenile
    first_member: Ints  # by family
    family_size: Ints  # by family
    has_changed: NDArray[np.bool_]  # by family: its members, since its messages were made
    parent_of: Ints  # by edge
    next_edge: Ints  # by edge
    first_edge: Ints  # by slot
    mates: Ints  # by slot: the number of its families; none where it is free
    is_stale: NDArray[np.bool_]  # by edge: what its message was made from has changed since


class Sexes(NamedTuple):
    """Beliefs about sex, each as P(female) − P(male)."""

    recorded: Floats  # by origin
    messages: Floats  # by edge
    believed: Floats  # by slot


class Multiallelic(NamedTuple):
    """Loci with three or more alleles, such as microsatellites. Alleles are numbered across loci.

    Within a family each allele that it has is a *class* from 1 up, and all others are class 0.
    """

    adult_calls: NDArray[np.int32]  # adult, locus, 2; NONE where missing
    juvenile_calls: NDArray[np.int32]
    first_allele: Ints  # by locus, and one past the end
    frequency: Floats  # by allele
    dropout: Floats  # JUVENILE or ADULT, locus
    mistyping: Floats  # by locus
    tally: Floats  # JUVENILE or ADULT, DROPOUTS, MISTYPINGS or CALLS, locus
    gametes: Singles  # allele, slot: the chance that this parent passes the allele on
    # By family, locus and class. Class 0 holds their number, and an unused class the *filler*,
    # which is one past the last allele.
    family_alleles: Indices
    most_alleles: Indices  # by family: its classes at the locus that has most
    messages: Singles  # edge, locus, class, class
    # Scratch space.
    place_of: Indices  # by allele; zero between uses, but for the filler's
    sizes: Indices  # by locus: the places given
    placed: Indices  # locus, place: its allele
    called_places: Indices  # locus, 2: those of a sampled adult's call
    class_at: NDArray[np.uint8]  # a parent's edges in turn, locus and place
    mass: Floats  # locus, place
    margins: Floats  # locus, place
    totals: Floats  # by locus
    reads: Floats  # 2, place
    belief: Floats  # place, place
    pooled: Floats  # side, locus, class, class
    sent: Floats  # by class genotype
    factor: Floats
    term_alleles: Indices
    terms: Singles


class Biallelic(NamedTuple):
    """Loci with two alleles, such as SNPs. A genotype is 0, 1 or 2 copies of the second allele.

    Loci are the last axis everywhere, so that loops over them use vector instructions.
    """

    calls: NDArray[np.uint8]  # adults then juveniles, locus: a code of genotyping.BIALLELIC_CALLS
    likelihood: Singles  # juvenile, genotype, locus: P(call | true genotype)
    prior: Singles  # origin, genotype, locus
    tally: Floats  # JUVENILE or ADULT, call, true genotype, locus: expected fish
    gametes: Singles  # locus, slot: the chance that this parent passes on the second allele
    messages: Singles  # edge, genotype, locus
    # Scratch space.
    beliefs: Floats
    factor: Floats
    vectors: Floats
    terms: Singles


class Prior(NamedTuple):
    """The hyperparameters, which pedigree/prior.py explains and learns."""

    concentration: float
    discount: float
    evenness: float
    broodstock_evenness: float
    unsampled: float
    sib_rate: float
    # What the likelihood ratios of sibs must be multiplied by to average one among strangers.
    sib_ratio_scale: float
    marks: int


class Chain(NamedTuple):
    tree: Tree
    sexes: Sexes
    # The kernels may be given None for either kind of locus.
    multiallelic: Multiallelic
    biallelic: Biallelic
    evidence: Floats  # by slot: log of the sum over genotypes of prior × messages
    sib_tally: Floats  # the score and the information for `sib_rate`
    # Scratch space.
    weights: Floats  # by slot
    sib_ratios: Floats  # by slot
    trials: Floats  # by family: log P(a juvenile's calls | it joins)
    lists: Ints
