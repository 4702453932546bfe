"""The kernel that Python calls: one pass of every move over the pedigree."""

import random

import numpy as np

from salmonrun.pedigree.jit.beliefs import refresh_parent, weigh_family
from salmonrun.pedigree.jit.borrowing import borrow
from salmonrun.pedigree.jit.bundle_move import move_bundle
from salmonrun.pedigree.jit.compiler import entry_kernel, kernel
from salmonrun.pedigree.jit.juvenile_move import move_juvenile
from salmonrun.pedigree.jit.state import NONE, SLOTS_USED, Chain, Ints, Prior

# Fewer sibs than this, with no sampled parent, can never contradict each other. Cousins that pass
# for half sibs would be all that they added to the tally of errors.
SIBS_TO_SHOW_ERRORS = 3


@kernel
def _refresh(chain: Chain) -> None:
    """Bring every message and belief up to date, and tally the errors that they imply."""
    tree = chain.tree
    for family in range(len(tree.family_size)):
        if tree.family_size[family]:
            lower_slot = min(tree.parent_of[2 * family], tree.parent_of[2 * family + 1])
            shows_errors = (
                lower_slot < tree.adults or tree.family_size[family] >= SIBS_TO_SHOW_ERRORS
            )
            tree.is_stale[2 * family] = tree.is_stale[2 * family + 1] = True  # By the new rates.
            weigh_family(chain, family, np.int64(NONE), shows_errors)
    for slot in range(tree.totals[SLOTS_USED]):
        if slot <= tree.adults or tree.mates[slot]:
            refresh_parent(chain, slot, slot < tree.adults)


@entry_kernel
def sweep(
    arrays: Chain,
    prior: Prior,
    juveniles: Ints,
    edges: Ints,
    visits: float,
    may_fuse: bool,
    seed: int,
) -> None:
    chain = borrow(arrays)
    random.seed(seed)
    _refresh(chain)
    for juvenile in juveniles:
        move_juvenile(chain, prior, juvenile, visits)
    for edge in edges:
        if chain.tree.parent_of[edge] != NONE:
            move_bundle(chain, prior, edge, may_fuse)
