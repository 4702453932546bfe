"""Jobs that worker processes can import."""

import os
import time
from pathlib import Path

import numpy as np
import pandas as pd


def noisy_sum(fish, seed, log, seconds=0.0, awaits_company=False):
    Path(log, f"{seed} {os.getpid()}").touch()
    time.sleep(seconds)
    deadline = time.monotonic() + 60
    while awaits_company and len({path.name.split()[1] for path in Path(log).iterdir()}) < 2:
        assert time.monotonic() < deadline
        time.sleep(0.05)
    noise = np.random.default_rng(seed).normal()
    return {"totals": pd.DataFrame({"total": [fish.length.sum() + noise], "tag": [fish.tag[0]]})}


def die(last_sign):
    last_sign.touch()
    os._exit(1)
