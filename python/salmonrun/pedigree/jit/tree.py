"""Edits to the pedigree's lists. Nothing here knows of genotypes."""

from salmonrun.pedigree.jit.compiler import inner_kernel, kernel
from salmonrun.pedigree.jit.state import (
    FAMILIES,
    INFERRED_PARENTS,
    NONE,
    SLOTS_USED,
    Ints,
    Tree,
)


@inner_kernel
def gather(first: int, following: Ints, left_out: int, out: Ints) -> int:
    """Copy a linked list, less one item, into `out`, and return its length."""
    count = 0
    while first != NONE:
        if first != left_out:
            out[count] = first
            count += 1
        first = following[first]
    return count


@inner_kernel
def _unlist(item: int, firsts: Ints, owner: int, following: Ints) -> None:
    before = firsts[owner]
    if before == item:
        firsts[owner] = following[item]
        return
    while following[before] != item:
        before = following[before]
    following[before] = following[item]


@kernel
def tell_mates(tree: Tree, parent: int, changed_edge: int) -> None:
    """One of the parent's edges has changed, so its other families have news for its mates."""
    edge = tree.first_edge[parent]
    while edge != NONE:
        tree.is_stale[edge ^ 1] |= edge != changed_edge
        edge = tree.next_edge[edge]


@kernel
def add_member(tree: Tree, family: int, juvenile: int) -> None:
    tree.family_of[juvenile] = family
    tree.next_member[juvenile] = tree.first_member[family]
    tree.first_member[family] = juvenile
    tree.family_size[family] += 1
    tree.has_changed[family] = True
    if tree.family_size[family] == 1:
        tree.totals[FAMILIES] += 1


@kernel
def remove_member(tree: Tree, juvenile: int) -> None:
    family = tree.family_of[juvenile]
    _unlist(juvenile, tree.first_member, family, tree.next_member)
    tree.family_of[juvenile] = NONE
    tree.family_size[family] -= 1
    tree.has_changed[family] = True
    if tree.family_size[family] == 0:
        tree.totals[FAMILIES] -= 1


@kernel
def link(tree: Tree, edge: int, parent: int) -> int:
    """Lead the edge to this parent, or to a new one for the stranger, and return the slot."""
    if parent == tree.adults:
        parent += 1
        while tree.mates[parent]:
            parent += 1
        tree.totals[INFERRED_PARENTS] += 1
        tree.totals[SLOTS_USED] = max(tree.totals[SLOTS_USED], parent + 1)
    tree.parent_of[edge] = parent
    tree.next_edge[edge] = tree.first_edge[parent]
    tree.first_edge[parent] = edge
    tree.mates[parent] += 1
    tree.is_stale[edge ^ 1] = True
    tell_mates(tree, parent, edge)
    return parent


@kernel
def unlink(tree: Tree, edge: int) -> int:
    """Cut the edge. Return its parent, or the stranger for an inferred one that has no more."""
    parent = tree.parent_of[edge]
    _unlist(edge, tree.first_edge, parent, tree.next_edge)
    tree.parent_of[edge] = NONE
    tree.mates[parent] -= 1
    tell_mates(tree, parent, edge)
    if parent < tree.adults or tree.mates[parent] > 0:
        return parent
    tree.totals[INFERRED_PARENTS] -= 1
    while tree.totals[SLOTS_USED] > tree.adults + 1 and not tree.mates[tree.totals[SLOTS_USED] - 1]:
        tree.totals[SLOTS_USED] -= 1
    return tree.adults


@kernel
def family_of_pair(tree: Tree, parent: int, mate: int) -> int:
    """The family of these two parents, or NONE."""
    edge = tree.first_edge[parent]
    while edge != NONE and tree.parent_of[edge ^ 1] != mate:
        edge = tree.next_edge[edge]
    return NONE if edge == NONE else edge // 2
