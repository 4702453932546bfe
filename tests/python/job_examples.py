"""A job that worker processes can import."""

import os
import time
from pathlib import Path

import numpy as np
import pandas as pd


def noisy_sum(fish, seed, log, seconds=0.0):
    Path(log, f"{seed} {os.getpid()}").touch()
    time.sleep(seconds)
    noise = np.random.default_rng(seed).normal()
    return {"totals": pd.DataFrame({"total": [fish.length.sum() + noise], "tag": [fish.tag[0]]})}
