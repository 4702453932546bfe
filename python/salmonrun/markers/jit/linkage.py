"""The permutation loops of the linkage test. The statistic is described in markers/linkage.py."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from salmonrun.runtime.linking import entry, part

# A pair stops early once this many permutations have matched it (Besag and Clifford's rule).
ENOUGH_MATCHES = 20
FEWEST_PERMUTATIONS = 100
TIE = 1e-9

# Among few fish the same hypergeometric distributions recur, so their likeliest draws are kept.
_MOST_FISH_TO_KEEP = 1023
_KEPT_DRAWS = 16
_SLOT_BITS = 13
# Kernels allocate nothing, and run much faster without counting references to their arrays.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy"}

Genotypes = NDArray[np.int32]
Floats = NDArray[np.float64]
Margin = tuple[int, int, int]  # fish by their copies of a SNP's second allele


class _Room(NamedTuple):
    """Scratch space, made in Python because each way of making an array is slow to compile."""

    one: Genotypes
    other: Genotypes
    counts: Floats  # 2, allele
    expected: Floats
    table: NDArray[np.int32]
    snp_table: NDArray[np.int64]  # by each locus's genotype, of which the last is no call
    chances: Floats  # by cell and table of a batch
    tallies: NDArray[np.int64]  # by table: products, ones and twos left, and twos just drawn
    kept_keys: NDArray[np.int32]  # by slot
    kept_chances: Floats  # by slot: cumulative, for the mode, one less, one more, two less...


@part(forceinline=True)
def _is_undecided(draws: int, matches: float, most: int) -> bool:
    return draws < most and (draws < FEWEST_PERMUTATIONS or matches < ENOUGH_MATCHES)


@part(forceinline=True)
def _match(drawn: float, observed: float) -> float:
    """A tie counts half, which keeps p-values near uniform when few tables are possible."""
    tie = TIE * (1 + observed)
    return 0.5 * ((drawn - observed > tie) + (drawn - observed >= -tie))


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
            swap = np.uint32(int(rng.random() * (fish + 1)))
            for side in range(2):
                other[fish, side], other[swap, side] = other[swap, side], other[fish, side]
        matches += _match(_squared_covariances(one, other, expected, width, table), observed)
        draws += 1
    return observed, draws, matches


@part(forceinline=True, **_OPTIONS)
def _mode(good: int, bad: int, taken: int) -> int:
    return (taken + 1) * (good + 1) // (good + bad + 2)


@part(forceinline=True, **_OPTIONS)
def _chance_of(drawn: int, good: int, bad: int, taken: int, log_factorial: Floats) -> float:
    return math.exp(
        log_factorial[good] - log_factorial[drawn] - log_factorial[good - drawn]
        + log_factorial[bad] - log_factorial[taken - drawn] - log_factorial[bad - taken + drawn]
        - log_factorial[good + bad] + log_factorial[taken] + log_factorial[good + bad - taken]
    )  # fmt: skip


@part(forceinline=True, **_OPTIONS)
def _step_down(drawn: int, good: int, bad: int, taken: int) -> float:
    """P(drawn − 1) / P(drawn)."""
    return drawn * (bad - taken + drawn) / ((good - drawn + 1) * (taken - drawn + 1))


@part(forceinline=True, **_OPTIONS)
def _step_up(drawn: int, good: int, bad: int, taken: int) -> float:
    return (good - drawn) * (taken - drawn) / ((drawn + 1) * (bad - taken + drawn + 1))


@part(**_OPTIONS)
def hypergeometric(good: int, bad: int, taken: int, log_factorial: Floats, chance: float) -> int:
    """The draw that a uniform `chance` selects, searching outwards from the mode."""
    low, high = max(0, taken - bad), min(good, taken)
    if low == high:
        return low
    up = down = _mode(good, bad, taken)
    p_up = p_down = _chance_of(up, good, bad, taken, log_factorial)
    chance -= p_up
    while chance > 0 and (up < high or down > low):
        if down > low:
            p_down *= _step_down(down, good, bad, taken)
            down -= 1
            chance -= p_down
            if chance <= 0:
                return down
        if up < high:
            p_up *= _step_up(up, good, bad, taken)
            up += 1
            chance -= p_up
    return up


@part(**_OPTIONS)
def _keep(good: int, bad: int, taken: int, log_factorial: Floats, kept: Floats) -> None:
    """The cumulative chances, and in the last place the mode. Past either end they add zero."""
    mode = _mode(good, bad, taken)
    kept[0] = total = p_up = p_down = _chance_of(mode, good, bad, taken, log_factorial)
    for step in range(_KEPT_DRAWS // 2 - 1):
        p_down *= _step_down(mode - step, good, bad, taken)
        p_up *= _step_up(mode + step, good, bad, taken)
        kept[2 * step + 1] = total = total + p_down
        kept[2 * step + 2] = total = total + p_up
    kept[_KEPT_DRAWS - 1] = mode


@part(forceinline=True, **_OPTIONS)
def kept_hypergeometric(
    good: int, bad: int, taken: int, log_factorial: Floats, chance: float,
    keys: NDArray[np.int32], kept: Floats,
) -> int:  # fmt: skip
    """The same draw as `hypergeometric`, mostly without a search."""
    if good + bad <= _MOST_FISH_TO_KEEP:
        key = good << 20 | bad << 10 | taken
        slot = np.uint32(key * 0x9E3779B1 >> 32 - _SLOT_BITS & (1 << _SLOT_BITS) - 1)
        if keys[slot] != key:
            keys[slot] = key
            _keep(good, bad, taken, log_factorial, kept[slot])
        # A binary search of the 16, without branches. Odd ranks lie below the mode.
        rank = np.uint8(8 * (kept[slot, 7] < chance))
        rank = np.uint8(rank + 4 * (kept[slot, np.uint8(rank | 3)] < chance))
        rank = np.uint8(rank + 2 * (kept[slot, np.uint8(rank | 1)] < chance))
        found = int(rank + (kept[slot, rank] < chance))
        if found < _KEPT_DRAWS - 1:
            return int(kept[slot, _KEPT_DRAWS - 1]) + ((found >> 1) ^ -(found & 1))
    return hypergeometric(good, bad, taken, log_factorial, chance)


@part(forceinline=True, **_OPTIONS)
def _snp_squares(zeros: int, ones: int, twos: int) -> float:
    """As `_copies`, from the fish with each number of copies of the second allele."""
    fish = zeros + ones + twos
    return 4 * fish - 2 * ones - (2 * zeros + ones) ** 2 / fish - (ones + 2 * twos) ** 2 / fish


@part(**_OPTIONS)
def _draw_snp_tables(
    batch: int, rows: Margin, columns: Margin, log_factorial: Floats, room: _Room,
    rng: np.random.Generator,
) -> None:  # fmt: skip
    """Leave each table's sum of products in `room.tallies`.

    A cell's draw waits for the cell before. Taken a cell at a time, the tables' draws overlap.
    """
    chances, tallies, keys, kept = room.chances, room.tallies, room.kept_keys, room.kept_chances
    for draw in range(batch):
        for cell in range(4):
            chances[cell, draw] = rng.random()
        tallies[0, draw], tallies[1, draw], tallies[2, draw] = 0, columns[1], columns[2]
    unplaced = rows[0] + rows[1] + rows[2]
    for row in range(1, 3):
        fish = rows[row]
        for draw in range(batch):
            twos, chance = tallies[2, draw], chances[2 * row - 2, draw]
            tallies[3, draw] = kept_hypergeometric(
                twos, unplaced - twos, fish, log_factorial, chance, keys, kept
            )
        for draw in range(batch):
            ones, twos, two = tallies[1, draw], tallies[2, draw], tallies[3, draw]
            chance = chances[2 * row - 1, draw]
            single = kept_hypergeometric(
                ones, unplaced - ones - twos, fish - two, log_factorial, chance, keys, kept
            )
            tallies[0, draw] += row * (single + 2 * two)
            tallies[1, draw], tallies[2, draw] = ones - single, twos - two
        unplaced -= fish


@part(**_OPTIONS)
def _test_snps(
    result: Floats, one: Genotypes, other: Genotypes, log_factorial: Floats, min_fish: int,
    most: int, room: _Room, rng: np.random.Generator,
) -> None:  # fmt: skip
    """As `_test_loci`, drawing each shuffled 3 × 3 table without touching a fish."""
    table = room.snp_table
    for cell in range(16):
        table[cell] = 0
    for fish in range(len(one)):
        row, column = one[fish, 0] + one[fish, 1], other[fish, 0] + other[fish, 1]
        table[(row if row >= 0 else 3) * 4 + (column if column >= 0 else 3)] += 1
    rows = (
        table[0] + table[1] + table[2],
        table[4] + table[5] + table[6],
        table[8] + table[9] + table[10],
    )
    columns = (
        table[0] + table[4] + table[8],
        table[1] + table[5] + table[9],
        table[2] + table[6] + table[10],
    )
    result[0] = typed = rows[0] + rows[1] + rows[2]
    if typed < min_fish:
        return
    squares, other_squares = _snp_squares(*rows), _snp_squares(*columns)
    if min(squares, other_squares) < 1e-6:
        return
    expected = (rows[1] + 2 * rows[2]) * (columns[1] + 2 * columns[2]) / typed
    # All four pairs of alleles have the same squared covariance.
    observed = 4 * (table[5] + 2 * (table[6] + table[9]) + 4 * table[10] - expected) ** 2
    draws, matches = 0, 0.0
    while _is_undecided(draws, matches, most):
        # So many are sure to be needed, as each adds one match at most.
        needed = max(FEWEST_PERMUTATIONS - draws, int(ENOUGH_MATCHES - matches + 0.5))
        batch = min(needed, most - draws)
        _draw_snp_tables(batch, rows, columns, log_factorial, room, rng)
        for draw in range(batch):
            matches += _match(4 * (room.tallies[0, draw] - expected) ** 2, observed)
        draws += batch
    result[1], result[2], result[3] = observed / (squares * other_squares), draws, matches


@part(**_OPTIONS)
def _test_loci(
    result: Floats, first: Genotypes, second: Genotypes, alleles: int, other_alleles: int,
    min_fish: int, most: int, room: _Room, rng: np.random.Generator,
) -> None:  # fmt: skip
    one, other = room.one, room.other
    typed = 0
    for fish in range(len(first)):
        if first[fish, 0] >= 0 and second[fish, 0] >= 0:
            for side in range(2):
                one[typed, side], other[typed, side] = first[fish, side], second[fish, side]
            typed += 1
    result[0] = typed
    if typed < min_fish:
        return
    counts, other_counts = room.counts[0][:alleles], room.counts[1][:other_alleles]
    squares, other_squares = _copies(one[:typed], counts), _copies(other[:typed], other_counts)
    if min(squares, other_squares) < 1e-6:
        return
    found = _shuffle_fish(one[:typed], other[:typed], counts, other_counts, most, room, rng)
    result[1], result[2], result[3] = found[0] / (squares * other_squares), found[1], found[2]


def empty_slots() -> tuple[NDArray[np.int32], Floats]:
    return np.full(1 << _SLOT_BITS, -1, np.int32), np.empty((1 << _SLOT_BITS, _KEPT_DRAWS))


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
    counts, snp_table = np.empty((2, widest)), np.empty(16, np.int64)
    chances = np.empty((4, FEWEST_PERMUTATIONS))
    tallies = np.empty(chances.shape, np.int64)
    room = _Room(one, other, counts, *cells, snp_table, chances, tallies, *empty_slots())
    _fill_results(results, genotypes, alleles, pairs, log_factorial, min_fish, most, room, rng)
    return results


@entry(nogil=True, **_OPTIONS)
def _fill_results(
    results: Floats, genotypes: Genotypes, alleles: NDArray[np.int64], pairs: NDArray[np.int64],
    log_factorial: Floats, min_fish: int, most: int, room: _Room, rng: np.random.Generator,
) -> None:  # fmt: skip
    for pair in range(len(pairs)):
        first, second = pairs[pair, 0], pairs[pair, 1]
        result, one, other = results[pair], genotypes[first], genotypes[second]
        if alleles[first] == 2 and alleles[second] == 2:
            _test_snps(result, one, other, log_factorial, min_fish, most, room, rng)
        else:
            _test_loci(
                result, one, other, alleles[first], alleles[second], min_fish, most, room, rng
            )
