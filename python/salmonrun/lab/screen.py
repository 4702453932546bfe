"""The screens of one group of fish: a mark-recapture season, the baseline or a fishery's sample.

Sex markers go first, then miscoded plates, and then whole batches are compared.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from salmonrun.core.calls import tally
from salmonrun.lab import batches
from salmonrun.lab.dosages import Alleles, Floats, Integers, Mask
from salmonrun.lab.plates import Plate, PlateSearch
from salmonrun.lab.recodings import Recodings
from salmonrun.lab.sex_markers import find_sex_markers

_DIGITS = re.compile(r"\d+")
_MOST_PLATES = 3
# The log-likelihood ratio at which a fish of another role joins a plate.
_SURELY_ON_PLATE = 12.0
# Shares of the panel. A fish that loses more calls would soon fail for too few loci.
_MOST_CALLS_LOST = 0.15
_MOST_LOCI_LOST = 0.25


@dataclass
class Faults:
    """Rows. A plate's loci and fish share its `batch`. `role` names adults unlike the young."""

    sex_markers: list[dict[str, Any]] = field(default_factory=list)
    sexes: list[dict[str, Any]] = field(default_factory=list)
    loci: list[dict[str, Any]] = field(default_factory=list)
    fish: list[dict[str, Any]] = field(default_factory=list)


def take_out_sex_markers(
    fish: pd.DataFrame, calls: pd.DataFrame, listed: Collection[str], search: bool, faults: Faults
) -> pd.DataFrame:
    """The other calls. `fish` has role and sex by sample_id."""
    row = fish.index.get_indexer(calls["sample_id"])
    whole = calls.assign(
        allele_2=calls["allele_2"].fillna(calls["allele_1"]),
        sex=fish["sex"].astype("str").astype("category").array.take(row),
        is_juvenile=(fish["role"] == "juvenile").to_numpy()[row],
    )
    tallies = tally(whole, ["locus", "allele_1", "allele_2", "sex", "is_juvenile"])
    markers = list(find_sex_markers(tallies, listed, search))
    for locus, reason, sexes in markers:
        faults.sex_markers.append({"locus": locus, "reason": reason})
        rows = whole.loc[whole["locus"] == locus, ["sample_id", "allele_1", "allele_2"]]
        faults.sexes += [
            {"sample_id": sample_id, "locus": locus, "sex": sexes[first, second]}
            for sample_id, first, second in rows.to_numpy()
            if (first, second) in sexes
        ]
    return calls[~calls["locus"].isin([marker.locus for marker in markers])]


class Group:
    """Some fish's dosages, from which each fault is taken out as it is found."""

    def __init__(
        self, fish: pd.DataFrame, calls: pd.DataFrame, faults: Faults, counts: pd.DataFrame
    ) -> None:
        """`counts` are a baseline's, by stock, collection, locus and allele."""
        called = fish.index.get_indexer(calls["sample_id"].unique())
        self.fish, self.faults = fish.iloc[np.sort(called)], faults
        self.alleles = Alleles.of(calls, counts)
        self.dosages = self.alleles.dosages(self.fish.index, calls)
        self.recodings = Recodings.of(self.alleles, self.dosages.sum(axis=0))
        named = [rows[["collection", "stock"]] for rows in (counts, self.fish)]
        self.collections = pd.concat(named).dropna().groupby("collection").first()
        self.counts = np.zeros((len(self.collections), len(self.alleles.index)))
        rows = self.collections.index.get_indexer(counts["collection"])
        cells = rows, self.alleles.places(counts, "allele")
        np.add.at(self.counts, cells, counts["count"].to_numpy(float))
        self._count_fish()

    def baseline_counts(self) -> pd.DataFrame:
        """Of the calls that are left."""
        rows, columns = np.nonzero(self.counts)
        alleles = self.alleles.index[columns].to_frame(index=False)
        counts = self.collections.iloc[rows].reset_index().join(alleles)
        return counts.assign(count=self.counts[rows, columns])

    def screen_season(self) -> None:
        roles = self.fish["role"].to_numpy()
        is_young = roles == "juvenile"
        for role in ("juvenile", "spawner", "broodstock"):
            others = roles == ("spawner" if role == "juvenile" else "juvenile")
            self._screen_plates(roles == role, (others @ self.dosages)[None], roles != role)
        for role in ("spawner", "broodstock"):
            adults, young = self._called(roles == role), self._called(is_young)
            if adults.any() and young.any():
                found = batches.between_generations(
                    self.recodings, self.dosages[adults], self.dosages[young]
                )
                self._report(found, role=role, left_out="links")

    def screen_fishery(self) -> None:
        everyone = np.ones(len(self.fish), dtype=bool)
        self._screen_plates(everyone, self.counts, ~everyone)
        if not len(self.counts) or not (caught := self._called(everyone)).any():
            return
        stocks = pd.factorize(self.collections["stock"])[0]
        found = batches.against_baseline(self.recodings, self.counts, stocks, self.dosages[caught])
        copies = (self.alleles.by_locus(rows.sum(axis=0)) for rows in (self.counts, self.dosages))
        # The loci that pass cannot be trusted where most fail.
        is_hopeless = 2 * len(found) > np.logical_and(*copies).sum()
        self._report(found, left_out="fish" if is_hopeless else "loci")
        if is_hopeless:
            labels = {"batch": None, "left_out": "fish"}
            self.faults.fish += [labels | {"sample_id": name} for name in self.fish.index]

    def screen_baseline(self) -> None:
        stocks = self.fish["stock"].to_numpy()
        for stock in sorted(set(self.collections["stock"])):
            is_own = (self.collections["stock"] == stock).to_numpy()
            self._screen_plates(stocks == stock, self.counts[~is_own], np.zeros(len(stocks), bool))
            own, others = (self.counts[rows].sum(axis=0) for rows in (is_own, ~is_own))
            found = batches.against_other_stocks(self.recodings, others, own)
            self._report(found, batch=f"the stock {stock}", stock=stock)
            self._leave_out(found)

    def _count_fish(self) -> None:
        """A baseline collection that has fish has no counts but theirs."""
        rows = self.collections.index.get_indexer(self.fish["collection"])
        for row in np.unique(rows[rows >= 0]):
            self.counts[row] = self.dosages[rows == row].sum(axis=0)

    def _called(self, fish: Mask) -> Mask:
        is_called = fish.copy()
        is_called[fish] = self.dosages[fish].any(axis=1)
        return is_called

    def _screen_plates(self, members: Mask, outside: Floats, neighbours: Mask) -> None:
        """`neighbours` are fish of other roles, a few of which may have shared the plate."""
        for _ in range(_MOST_PLATES):
            rows = np.flatnonzero(self._called(members))
            fish = self.fish.iloc[rows]
            search = PlateSearch(
                self.recodings, self.dosages[rows], _orders(fish), list(_batches(fish)), outside
            )
            if (plate := search.find()) is None:
                return
            evidence = search.fish_evidence(plate.fish, plate.chosen, self.dosages).sum(axis=1)
            on_plate = neighbours & (evidence > _SURELY_ON_PLATE)
            on_plate[rows[plate.fish]] = True
            self._take_out(plate, on_plate)

    def _take_out(self, plate: Plate, on_plate: Mask) -> None:
        found = batches.miscodings_of(self.recodings, plate.chosen)
        fish = self.fish[on_plate]
        left_out = self._least_loss(plate, found)
        batch = f"{len(fish)} fish from {fish.index[0]}"
        self._report(found, batch=batch, stock=fish["stock"].iloc[0], left_out=left_out)
        self.faults.fish += [
            {"sample_id": name, "batch": batch, "left_out": left_out} for name in fish.index
        ]
        if left_out == "loci":
            self._leave_out(found)
        else:
            self.dosages[np.ix_(on_plate, self._alleles_of(found) | (left_out == "fish"))] = 0
            self._count_fish()

    def _least_loss(self, plate: Plate, found: list[batches.Miscoding]) -> str:
        """Whether to leave out the `fish`, the `loci` in all fish, or just those `calls`."""
        share = len(found) / len(self.alleles.loci)
        # More may hide where two alleles are equally common. That leaves a baseline's counts alone.
        may_hide = sum(not one.shift_bp for one in found) > 1 and self.fish["stock"].isna().all()
        if not plate.is_clear:
            return "loci"
        if may_hide or share > _MOST_LOCI_LOST:
            return "fish"
        if share <= _MOST_CALLS_LOST:
            return "calls"
        return "loci" if share < plate.fish.mean() else "fish"

    def _alleles_of(self, found: list[batches.Miscoding]) -> Mask:
        return self.alleles.loci.isin([one.locus for one in found])[self.alleles.locus]

    def _leave_out(self, found: list[batches.Miscoding]) -> None:
        self.dosages[:, self._alleles_of(found)] = self.counts[:, self._alleles_of(found)] = 0

    def _report(self, found: list[batches.Miscoding], **labels: Any) -> None:
        usual = {"role": None, "batch": None, "stock": None, "left_out": "loci"}
        self.faults.loci += [one._asdict() | usual | labels for one in found]


def _orders(fish: pd.DataFrame) -> list[Integers]:
    """As the files list them, and by id, with numbers in the ids counted as numbers."""
    by_line = np.lexsort((fish["input_line"].to_numpy(), fish["input_file"].to_numpy()))
    padded = [_DIGITS.sub(lambda digits: digits[0].zfill(12), name) for name in fish.index.tolist()]
    by_id = np.argsort(padded, kind="stable")
    return [by_id] if (by_id == by_line).all() else [by_id, by_line]


def _batches(fish: pd.DataFrame) -> Iterator[Mask]:
    for column in ("input_file", "collection"):
        codes, names = pd.factorize(fish[column], sort=True)
        yield from (codes == code for code in range(len(names) if len(names) > 1 else 0))
