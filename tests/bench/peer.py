"""The Python side of the benchmark. Each line of input is a plan, and each line of output its result.

The process and its pool outlive the runs, so start-up and imports are never timed.
"""

import json
import sys
import time
from multiprocessing import Pool

import numpy as np
import pandas as pd

import peer_calibrators as calibrators
from peer_backtests import backtest, objective
from peer_forecasters import FORECASTERS, regime_features


def forecast(split, base, alphas):
    return FORECASTERS[base](split["losses"], alphas, split["firstForecast"])


def buffers(split, forecasts, alpha, method, grid, first, end):
    """For each setting, on the days first … end − 1."""
    offset, validation = split["firstForecast"], split["validation"]
    scores = (split["losses"][offset:] - forecasts)[: end - offset]
    if method == "base":
        return [0]
    if method in ("swc", "twc", "rwc"):
        regimes = regime_features(split["losses"], validation)[offset:end] if method == "rwc" else None
        return calibrators.weighted(scores, regimes, first - offset, alpha, grid)
    run = getattr(calibrators, method)
    return [run(scores, validation - offset, alpha, **each)[first - validation :] for each in grid]


def tune(split, forecasts, alpha, method, grid):
    first, end, offset = split["validation"], split["test"], split["firstForecast"]
    base = forecasts[first - offset : end - offset]
    found = buffers(split, forecasts, alpha, method, grid, first, end)
    return [objective(split["losses"][first:end], base + buffer, alpha) for buffer in found]


def evaluate(split, forecasts, alpha, runs):
    losses, first = split["losses"], split["test"]
    quintiles = pd.qcut(pd.Series(losses).rolling(21).std()[first - 1 : -1], 5, labels=False).to_numpy()
    base, results = forecasts[first - split["firstForecast"] :], []
    for run in runs:
        [buffer] = buffers(split, forecasts, alpha, run["variant"], [run["settings"]], first, len(losses))
        results.append(backtest(losses[first:], base + buffer, alpha, quintiles))
    return results


def carry_out(pool, plan):
    """See `Plan` in plans.ts."""
    splits, alphas = plan["splits"], plan["alphas"]
    jobs = [(splits[job["split"]], job["base"], alphas) for job in plan["forecasts"]]
    levels = pool.starmap(forecast, jobs, 1)

    def subject(job):
        return jobs[job["forecast"]][0], levels[job["forecast"]][job["level"]], alphas[job["level"]]

    return dict(
        forecasts=[level for each in levels for level in each],
        tunings=pool.starmap(tune, [(*subject(job), job["method"], job["grid"]) for job in plan["tunings"]], 1),
        evaluations=pool.starmap(evaluate, [(*subject(job), job["runs"]) for job in plan["evaluations"]], 1),
    )


if __name__ == "__main__":
    with Pool(int(sys.argv[1])) as pool:
        for line in sys.stdin:
            plan = json.loads(line)
            for split in plan["splits"]:
                split["losses"] = np.array(split["losses"])
            began = time.perf_counter()
            result = carry_out(pool, plan)
            result["seconds"] = time.perf_counter() - began
            print(json.dumps(result, default=lambda array: array.tolist()), flush=True)
