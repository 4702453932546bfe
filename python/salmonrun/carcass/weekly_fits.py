"""The job that fits one season's stratified and open models."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from salmonrun.carcass.cjs import fit_cjs
from salmonrun.carcass.strata import Strata, pooling_tests
from salmonrun.carcass.stratified import StratifiedFit, pool_and_fit
from salmonrun.carcass.weekly import WeeklySurvey


def fit_weekly_models(
    weeks: pd.DataFrame, recoveries: pd.DataFrame, min_recoveries: int, replicates: int, seed: int
) -> dict[str, pd.DataFrame]:
    survey = WeeklySurvey.from_tallies(weeks, recoveries)
    starts_rng, bootstrap_rng = np.random.default_rng(seed).spawn(2)
    strata, stratified = pool_and_fit(Strata.from_survey(survey), min_recoveries, starts_rng)
    cjs = fit_cjs(survey, replicates, bootstrap_rng)
    tests = pooling_tests(strata) if strata.recovered.any() else []
    totals = {"carcass_stratified": stratified.estimate, "carcass_cjs": cjs.estimate}
    parameters = {
        "capture_probability": cjs.capture,
        "weekly_persistence": cjs.persistence,
        "failed_replicates": cjs.failed_replicates,
        "fit_p_value": cjs.fit_p_value,
    }
    return {
        "totals": pd.DataFrame(
            [{"method": name} | total.cells() for name, total in totals.items()]
        ),
        "tests": pd.DataFrame([asdict(test) | {"is_passed": test.is_passed} for test in tests]),
        "strata": _strata_frame(strata, stratified),
        "cjs": pd.DataFrame([parameters], dtype=float),
    }


def _strata_frame(strata: Strata, fit: StratifiedFit) -> pd.DataFrame:
    span = ["first_week", "last_week"]
    tagging = pd.DataFrame(strata.tag_spans, columns=span, dtype=int).assign(
        stratum_of="tagging",
        tagged=strata.tagged,
        recovered=strata.recovered.sum(axis=1),
        tagged_share=np.nan if fit.tagged_share is None else fit.tagged_share,
        carcasses=np.nan if fit.carcasses is None else fit.carcasses,
    )
    recovery = pd.DataFrame(strata.recovery_spans, columns=span, dtype=int).assign(
        stratum_of="recovery", untagged=strata.untagged, recovered=strata.recovered.sum(axis=0)
    )
    return pd.concat([tagging, recovery], ignore_index=True)
