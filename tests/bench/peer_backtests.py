"""The study's backtests and its tuning objective, in NumPy and SciPy."""

from functools import cache

import numpy as np
from scipy.special import chdtrc, xlogy


def bernoulli(hits, trials, rate=None):
    rate = hits / max(trials, 1) if rate is None else rate
    return xlogy(hits, rate) + xlogy(trials - hits, 1 - rate)


@cache
def blocks(days):
    starts = np.random.default_rng(1).integers(days - 62, size=(2000, -(-days // 63)))
    return starts, starts + np.minimum(63, days - np.arange(0, days, 63))


def backtest(losses, bounds, alpha, quintiles):
    hits, days = (losses > bounds).astype(int), len(losses)
    totals, (starts, ends) = np.append(0, hits.cumsum()), blocks(days)
    kupiec = 2 * (bernoulli(hits.sum(), days) - bernoulli(hits.sum(), days, alpha))
    n00, n01, n10, n11 = np.bincount(2 * hits[:-1] + hits[1:], minlength=4)
    markov = 2 * (bernoulli(n01, n00 + n01) + bernoulli(n11, n10 + n11) - bernoulli(n01 + n11, days - 1))
    design = np.column_stack([np.ones(days - 4), *(hits[4 - lag : -lag] for lag in range(1, 5)), bounds[4:]])
    slopes, _, rank, _ = np.linalg.lstsq(design, hits[4:] - alpha)
    dq = ((design @ slopes) ** 2).sum() / (alpha * (1 - alpha))
    return dict(
        averageBound=bounds.mean(),
        pinball=((hits - alpha) * (losses - bounds)).mean(),
        interval=np.quantile((totals[ends] - totals[starts]).sum(axis=1) / days, [0.025, 0.975]),
        quintiles=np.bincount(quintiles, hits) / np.bincount(quintiles),
        pValues=chdtrc([1, 1, 2, rank], [kupiec, markov, kupiec + markov, dq]),
    )


def objective(losses, bounds, alpha):
    totals = np.append(0, (losses > bounds).cumsum())
    worst = (totals[252:] - totals[:-252]).max() / 252
    return dict(objective=abs(totals[-1] / len(losses) - alpha) + max(0, worst - alpha) / 2, averageBound=bounds.mean())
