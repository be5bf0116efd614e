"""Prints rivals.json: what the authors' own code gives for SF-OGD, SAOCP and AgACI.

python rival_answers.py PATH/TO/AgACI.R > rivals.json

It needs R, AgACI.R from github.com/isgibbs/DtACI, and `pip install --no-deps online-conformal==1.0.2`
with NumPy and pandas.
"""
import importlib.util
import json
import subprocess
import sys
import types
from collections import defaultdict
from unittest.mock import MagicMock

import numpy as np
import pandas as pd

WINDOW, DAYS, EVERY = 252, 900, 12
# Positive, since the authors' scores are sizes. They double halfway.
scores = [(1 + day * day * 7919 % 1009) / 1009 * (1 + (day > 550)) for day in range(DAYS)]


class Predictor:
    """Stands in for the authors' base class, which only fits a Merlion model to get the residuals."""

    def __init__(self, coverage, horizon):
        self.coverage, self.horizon = coverage, horizon
        self.residuals = types.SimpleNamespace(horizon2residuals=defaultdict(list, {1: scores[:WINDOW]}))


package = types.ModuleType("online_conformal")
package.__path__ = importlib.util.find_spec("online_conformal").submodule_search_locations
sys.modules["online_conformal"] = package
sys.modules["online_conformal.base"] = types.SimpleNamespace(BasePredictor=Predictor)
sys.modules["online_conformal.enbpi"] = types.SimpleNamespace(EnbMixIn=type("Unused", (), {}))
for name in ["merlion", "merlion.utils"]:
    sys.modules[name] = MagicMock()

from online_conformal.ogd import ScaleFreeOGD
from online_conformal.saocp import SAOCP


# In the authors' SAOCP a gain that is only rounding can take all the weight. Ours counts it as none.
exact_clip = np.clip
np.clip = lambda gain, low, high: exact_clip(gain * (abs(gain) >= 1e-12), low, high)


def buffers(method, alpha):
    predictor = method(1 - alpha)
    found = []
    for score in scores[WINDOW:]:
        found.append(float(predictor.predict(1)[1]))
        predictor.update(pd.Series([score]), pd.Series([0.0]), 1)
    return found


def agaci_buffers(alpha):
    windows = [np.sort(scores[day - WINDOW : day]) for day in range(WINDOW, DAYS)]
    betas = [float(np.mean(window >= score)) for window, score in zip(windows, scores[WINDOW:])]
    program = f'source("{sys.argv[1]}"); cat(format(agaci(scan("stdin", quiet=TRUE), {alpha}, 0.001*2^(0:7))[[1]], digits=17))'
    printed = subprocess.check_output(["Rscript", "-e", program], input=" ".join(map(repr, betas)), text=True)
    ranks = [min(WINDOW, max(1, int(np.ceil((1 - float(level)) * WINDOW)))) for level in printed.split()]
    return [float(window[rank - 1]) for window, rank in zip(windows, ranks)]


print(json.dumps([
    {"method": method, "alpha": alpha, "buffers": [float(f"{value:.11g}") for value in found[::EVERY]]}
    for alpha in [0.01, 0.1]
    for method, found in [("sfogd", buffers(ScaleFreeOGD, alpha)), ("saocp", buffers(SAOCP, alpha)), ("agaci", agaci_buffers(alpha))]
]))
