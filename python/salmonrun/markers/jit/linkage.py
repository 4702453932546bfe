"""The permutation loops of the linkage test. The statistic is described in markers/linkage.py."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from salmonrun.runtime.linking import entry, part

# A pair stops early once this many permutations have matched it (Besag and Clifford's rule).
ENOUGH_MATCHES = 20
FEWEST_PERMUTATIONS = 100
TIE = 1e-9

Genotypes = NDArray[np.int32]
Floats = NDArray[np.float64]


class _Room(NamedTuple):
    """Scratch space, made in Python because each way of making an array is slow to compile."""

    one: Genotypes
    other: Genotypes
    counts: Floats  # 2, allele
    expected: Floats
    table: NDArray[np.int32]
    margins: NDArray[np.int64]  # 2, SNP genotype


@part(forceinline=True)
def _is_undecided(draws: int, matches: float, most: int) -> bool:
    return draws < most and (draws < FEWEST_PERMUTATIONS or matches < ENOUGH_MATCHES)


@part(forceinline=True)
def _match(drawn: float, observed: float) -> float:
    """A tie counts half, which keeps p-values near uniform when few tables are possible."""
    if abs(drawn - observed) <= TIE * (1 + observed):
        return 0.5
    return 1.0 if drawn > observed else 0.0


@part()
def _copies(genotypes: Genotypes, counts: Floats) -> float:
    """Count each allele. Return the sum over alleles of its copies' sum of squares among fish."""
    counts[:] = 0
    squares = 0.0
    for fish in range(len(genotypes)):
        counts[genotypes[fish, 0]] += 1
        counts[genotypes[fish, 1]] += 1
        squares += 4 if genotypes[fish, 0] == genotypes[fish, 1] else 2
    for count in counts:
        squares -= count * count / len(genotypes)
    return squares


@part(fastmath=True)
def _squared_covariances(
    one: Genotypes, other: Genotypes, expected: Floats, width: int, table: NDArray[np.int32]
) -> float:
    table[:] = 0
    for fish in range(len(one)):
        for side in range(2):
            table[np.uint32(one[fish, side] * width + other[fish, 0])] += 1
            table[np.uint32(one[fish, side] * width + other[fish, 1])] += 1
    total = 0.0
    for cell in range(len(table)):
        total += (table[cell] - expected[cell]) ** 2
    return total


@part()
def _shuffle_fish(
    one: Genotypes, other: Genotypes, counts: Floats, other_counts: Floats, most: int,
    room: _Room, rng: np.random.Generator,
) -> tuple[float, int, float]:  # fmt: skip
    """The observed statistic, the permutations made, and how many of them matched it."""
    width = len(other_counts)
    expected = room.expected[: len(counts) * width]
    for cell in range(len(expected)):
        expected[cell] = counts[cell // width] * other_counts[cell % width] / len(one)
    table = room.table[: len(expected)]
    observed = _squared_covariances(one, other, expected, width, table)
    draws, matches = 0, 0.0
    while _is_undecided(draws, matches, most):
        for fish in range(1, len(other)):
            swap = int(rng.random() * (fish + 1))
            for side in range(2):
                other[fish, side], other[swap, side] = other[swap, side], other[fish, side]
        matches += _match(_squared_covariances(one, other, expected, width, table), observed)
        draws += 1
    return observed, draws, matches


@part(error_model="numpy")
def hypergeometric(good: int, bad: int, taken: int, log_factorial: Floats, chance: float) -> int:
    """The draw that a uniform `chance` selects, searching outwards from the mode."""
    low, high = max(0, taken - bad), min(good, taken)
    if low == high:
        return low
    up = down = (taken + 1) * (good + 1) // (good + bad + 2)
    p_up = p_down = math.exp(
        log_factorial[good] - log_factorial[up] - log_factorial[good - up]
        + log_factorial[bad] - log_factorial[taken - up] - log_factorial[bad - taken + up]
        - log_factorial[good + bad] + log_factorial[taken] + log_factorial[good + bad - taken]
    )  # fmt: skip
    chance -= p_up
    while chance > 0 and (up < high or down > low):
        if down > low:
            p_down *= down * (bad - taken + down) / ((good - down + 1) * (taken - down + 1))
            down -= 1
            chance -= p_down
            if chance <= 0:
                return down
        if up < high:
            p_up *= (good - up) * (taken - up) / ((up + 1) * (bad - taken + up + 1))
            up += 1
            chance -= p_up
    return up


@part()
def _draw_tables(
    one: Genotypes, other: Genotypes, log_factorial: Floats, most: int, room: _Room,
    rng: np.random.Generator,
) -> tuple[float, int, float]:  # fmt: skip
    """As `_shuffle_fish` for two SNPs, drawing the shuffled 3 × 3 table without touching a fish."""
    rows, columns = room.margins[0], room.margins[1]
    for genotype in range(3):
        rows[genotype] = columns[genotype] = 0
    products = 0
    for fish in range(len(one)):
        row, column = one[fish, 0] + one[fish, 1], other[fish, 0] + other[fish, 1]
        rows[row] += 1
        columns[column] += 1
        products += row * column
    expected = (rows[1] + 2 * rows[2]) * (columns[1] + 2 * columns[2]) / len(one)
    # All four pairs of alleles have the same squared covariance.
    observed = 4 * (products - expected) ** 2
    draws, matches = 0, 0.0
    while _is_undecided(draws, matches, most):
        zeros, ones, twos = columns[0], columns[1], columns[2]
        products = 0
        for row in range(1, 3):
            two = hypergeometric(twos, zeros + ones, rows[row], log_factorial, rng.random())
            single = hypergeometric(ones, zeros, rows[row] - two, log_factorial, rng.random())
            products += row * (single + 2 * two)
            zeros, ones, twos = zeros - (rows[row] - two - single), ones - single, twos - two
        matches += _match(4 * (products - expected) ** 2, observed)
        draws += 1
    return observed, draws, matches


def permute_pairs(
    genotypes: Genotypes, alleles: NDArray[np.int64], pairs: NDArray[np.int64],
    log_factorial: Floats, min_fish: int, most: int, rng: np.random.Generator,
) -> Floats:  # fmt: skip
    """For each pair of loci: fish typed at both, r², permutations and matches (0 if untested).

    `genotypes` is loci × fish × 2, with −1 for no call. `alleles` is their number at each locus.
    """
    results = np.zeros((len(pairs), 4))
    one, other = np.empty((2, *genotypes.shape[1:]), genotypes.dtype)
    widest = int(alleles.max(initial=0))
    cells = np.empty(widest**2), np.empty(widest**2, np.int32)
    room = _Room(one, other, np.empty((2, widest)), *cells, np.empty((2, 3), np.int64))
    _fill_results(results, genotypes, alleles, pairs, log_factorial, min_fish, most, room, rng)
    return results


@entry(nogil=True)
def _fill_results(
    results: Floats, genotypes: Genotypes, alleles: NDArray[np.int64], pairs: NDArray[np.int64],
    log_factorial: Floats, min_fish: int, most: int, room: _Room, rng: np.random.Generator,
) -> None:  # fmt: skip
    one, other = room.one, room.other
    for pair in range(len(pairs)):
        first, second = pairs[pair, 0], pairs[pair, 1]
        typed = 0
        for fish in range(genotypes.shape[1]):
            if genotypes[first, fish, 0] >= 0 and genotypes[second, fish, 0] >= 0:
                for side in range(2):
                    one[typed, side] = genotypes[first, fish, side]
                    other[typed, side] = genotypes[second, fish, side]
                typed += 1
        results[pair, 0] = typed
        if typed < min_fish:
            continue
        counts, other_counts = room.counts[0][: alleles[first]], room.counts[1][: alleles[second]]
        squares, other_squares = _copies(one[:typed], counts), _copies(other[:typed], other_counts)
        if min(squares, other_squares) < 1e-6:
            continue
        if alleles[first] == 2 and alleles[second] == 2:
            found = _draw_tables(one[:typed], other[:typed], log_factorial, most, room, rng)
        else:
            found = _shuffle_fish(one[:typed], other[:typed], counts, other_counts, most, room, rng)
        results[pair, 1] = found[0] / (squares * other_squares)
        results[pair, 2] = found[1]
        results[pair, 3] = found[2]
