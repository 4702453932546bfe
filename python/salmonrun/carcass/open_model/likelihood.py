"""The likelihood of the tags, for rates that differ by class and by week.

A carcass of class c stays through the gap of t_j weeks after survey j with chance s = φ^t_j, and a
survey that handles one in k finds it with chance p = p*/k. The logits of φ and p* are linear in the
parameters. A carcass left at survey j is found again with chance

    λ_K = 0      λ_j = s_j · (p_(j+1) + (1 − p_(j+1)) · λ_(j+1))

and the chance of all the histories is that of two binomials for each class and week:

    r_j ~ Bin(R_j, κ_j·λ_j)      m_j ~ Bin(m_j + z_j, p_j / (p_j + (1 − p_j)·λ_j))

R were released, r of those found later, m found with a tag, and z missed but found later. κ is the
share of the released that keep a tag.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cho_factor, cho_solve

from salmonrun.carcass.open_model.classes import ClassCounts
from salmonrun.carcass.weekly import Floats

MAX_LOGIT = 15.0
MAX_STEPS = 200
BEND_BELOW_MEAN = 0.7  # in 100 mm


@dataclass(frozen=True)
class Design:
    """What each parameter adds to the logits, as [week or gap, class, parameter]."""

    terms: NDArray[np.str_]  # the term that each parameter belongs to
    capture: Floats
    persistence: Floats

    @classmethod
    def of(cls, counts: ClassCounts, is_full: bool) -> Self:
        """With `is_full`, it has the weeks, floods and a bend in length as well."""
        surveys, classes = counts.captured.shape
        by_class = {"mean": np.ones(classes)} | counts.covariates
        # A bend needs lengths. Size classes give three sizes at most: jack, adult and unknown.
        if is_full and "size" in by_class and len(np.unique(by_class["size"])) > 3:
            by_class["short_size"] = np.minimum(by_class["size"] + BEND_BELOW_MEAN, 0)
        blocks = {
            (rate, name): values[None, :, None]
            for rate in ("capture", "persistence")
            for name, values in by_class.items()
        }
        if is_full:
            each_week = np.eye(surveys)[:, None]
            blocks["capture", "week"] = each_week
            blocks["persistence", "week"] = each_week[..., :-1]
            blocks["persistence", "flood"] = each_week[..., :-1][..., counts.has_missed_survey]
        widths = [block.shape[2] for block in blocks.values()]
        terms = np.repeat(["_".join(term) for term in blocks], widths)
        whole = np.concatenate(
            [np.broadcast_to(it, (surveys, classes, it.shape[2])) for it in blocks.values()], axis=2
        )
        is_capture = np.char.startswith(terms, "capture")
        return cls(terms, whole * is_capture, whole[:-1] * ~is_capture)

    def usual(self) -> Self:
        """One week, with no effect of its own."""
        is_lasting = ~np.char.endswith(self.terms, "week") & ~np.char.endswith(self.terms, "flood")
        return type(self)(
            self.terms, self.capture[:1] * is_lasting, self.persistence[:1] * is_lasting
        )

    def of_mean_carcass(self) -> Self:
        """One class, with the mean size and sex of the tagged."""
        is_shared = ~np.char.endswith(self.terms, "size") & ~np.char.endswith(self.terms, "sex")
        capture, persistence = self.capture[:, :1], self.persistence[:, :1]
        return type(self)(self.terms, capture * is_shared, persistence * is_shared)

    def rates(self, parameters: Floats) -> tuple[Floats, Floats]:
        """p* and φ as [..., week or gap, class], for parameters [..., parameter]."""
        return _chance(parameters, self.capture), _chance(parameters, self.persistence)


@dataclass(frozen=True)
class Mode:
    """A maximum, with the parameters in units of their prior standard deviations."""

    scales: Floats
    scaled: Floats
    information: Floats
    log_likelihood: float

    @property
    def parameters(self) -> Floats:
        return self.scales * self.scaled

    @cached_property
    def log_evidence(self) -> float:
        """The chance of the data under this prior, by Laplace's approximation."""
        spread = np.linalg.slogdet(self.information)[1]
        return float(self.log_likelihood - (self.scaled @ self.scaled + spread) / 2)


@dataclass(frozen=True)
class Likelihood:
    counts: ClassCounts
    design: Design
    tag_loss: float = 0.0  # the chance that one tag is lost

    @cached_property
    def kept(self) -> Floats:
        """κ. No more tags can have been lost than were never found."""
        counts = self.counts
        lost = np.minimum(tags_lost(counts, self.tag_loss), counts.released - counts.seen_later)
        return 1 - np.maximum(lost, 0) / np.maximum(counts.released, 1e-12)

    def found_again(self, parameters: Floats) -> Floats:
        """κ·λ, as [gap, class]."""
        return self.kept[:-1] * self._chances(parameters)[-1][:-1]

    def maximise(self, scales: Floats, start: Floats | None = None, gain: float = 5e-3) -> Mode:
        """By Fisher's scoring, under normal priors about 0. A scale of 0 leaves a parameter out."""
        scaled = np.zeros(len(scales))
        if start is not None:
            np.divide(start, scales, out=scaled, where=scales > 0)
        value, score, information = self.evaluate(scales * scaled)
        for _ in range(MAX_STEPS):
            curvature = information * np.outer(scales, scales) + np.eye(len(scales))
            slope = scales * score - scaled
            step = cho_solve(cho_factor(curvature, check_finite=False), slope, check_finite=False)
            if step @ slope / 2 < gain:
                break
            step /= max(np.abs(scales * step).max() / 2, 1)
            height = value - scaled @ scaled / 2
            for share in 0.5 ** np.arange(30):
                trial = scaled + share * step
                value, score, information = self.evaluate(scales * trial)
                if value - trial @ trial / 2 > height:
                    break
            scaled = trial
        return Mode(scales, scaled, curvature, value)

    def evaluate(self, parameters: Floats) -> tuple[float, Floats, Floats]:
        """The log likelihood, its gradient and Fisher's information."""
        counts, design = self.counts, self.design
        capture, persistence, found, stays, again = self._chances(parameters)
        d_log_found = (1 - capture)[..., None] * design.capture
        gaps = np.diff(counts.weeks)[:, None]
        d_again = (again[:-1] * gaps * (1 - persistence))[..., None] * design.persistence
        d_again += (stays * (1 - again[1:]) * found[1:])[..., None] * d_log_found[1:]
        passes = (stays * (1 - found[1:]))[..., None]
        for week in reversed(range(len(stays) - 1)):
            d_again[week] += passes[week] * d_again[week + 1]
        again, found = again[:-1], found[:-1]
        d_log_again = d_again / again[..., None]
        recovered, at_once = self.kept[:-1] * again, found / (found + (1 - found) * again)
        # Each binomial's successes, trials and chance, and the gradient of that chance's logit.
        hits = np.concatenate([counts.seen_later[:-1], counts.resighted[:-1]]).ravel()
        trials = np.concatenate([counts.released[:-1], (counts.resighted + counts.missed)[:-1]])
        chances = np.concatenate([recovered, at_once]).ravel().clip(1e-300, 1 - 1e-15)
        slopes = np.concatenate(
            [
                d_log_again / (1 - recovered)[..., None],
                d_log_found[:-1] / (1 - found)[..., None] - d_log_again,
            ]
        ).reshape(len(hits), -1)
        trials = trials.ravel()
        value = hits @ np.log(chances) + (trials - hits) @ np.log1p(-chances)
        weighted = slopes * np.sqrt(trials * chances * (1 - chances))[:, None]
        return float(value), (hits - trials * chances) @ slopes, weighted.T @ weighted

    def _chances(self, parameters: Floats) -> tuple[Floats, Floats, Floats, Floats, Floats]:
        """p*, φ, p, s and λ."""
        capture, persistence = self.design.rates(parameters)
        found = capture / self.counts.one_in[:, None]
        stays = np.maximum(persistence ** np.diff(self.counts.weeks)[:, None], 1e-100)
        again = np.zeros_like(found)
        at_next, passes = stays * found[1:], stays * (1 - found[1:])
        for week in reversed(range(len(stays))):
            again[week] = at_next[week] + passes[week] * again[week + 1]
        return capture, persistence, found, stays, again


def tags_lost(counts: ClassCounts, tag_loss: float) -> Floats:
    """The newly tagged carcasses that lose their one tag, or both of two."""
    return tag_loss * (counts.tagged - counts.double_tagged) + tag_loss**2 * counts.double_tagged


def _chance(parameters: Floats, design: Floats) -> Floats:
    logits = parameters @ design.reshape(-1, design.shape[2]).T
    chances = 1 / (1 + np.exp(-logits.clip(-MAX_LOGIT, MAX_LOGIT)))
    return chances.reshape(*parameters.shape[:-1], *design.shape[:2])
