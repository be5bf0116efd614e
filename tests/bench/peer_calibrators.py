"""The paper's calibrators in NumPy. Each returns the buffers for the days from `start` on.

Whatever does not depend on yesterday's bound is done for all days at once, and a grid shares its
sorts, distances and kernels.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view


def windows(values, start, width):
    return sliding_window_view(values, width)[start - width : -1]


def weighted(scores, regimes, start, alpha, grid):
    """SWC, TWC or RWC, for each setting of the grid."""
    widest = max(each["window"] for each in grid)
    bandwidths = {each["bandwidth"] for each in grid if "bandwidth" in each}
    distances = bandwidths and sum((windows(z, start, widest) - z[start:, None]) ** 2 for z in regimes.T)
    kernels = {h: np.exp(distances * (-0.5 / h**2)) for h in bandwidths}
    days, orders, buffers = np.arange(len(scores) - start), {}, []
    for each in grid:
        width = each["window"]
        past = windows(scores, start, width)
        if width not in orders:
            orders[width] = np.argsort(past, axis=1)
        order, recency = orders[width], np.exp(-each.get("decay", 0) * np.arange(width, 0, -1))
        if "bandwidth" in each:
            weights = kernels[each["bandwidth"]][:, -width:] * recency
            weights[weights.sum(axis=1) ** 2 <= 50 * np.einsum("ij,ij->i", weights, weights)] = recency
            cumulative = np.take_along_axis(weights, order, axis=1).cumsum(axis=1)
        else:
            cumulative = recency[order].cumsum(axis=1)
        wanted = (1 - alpha) * (cumulative[:, -1:] + 1)
        ranks = np.minimum(width - 1, (cumulative < wanted).sum(axis=1))
        buffers.append(past[days, order[days, ranks]])
    return buffers


def aci(scores, start, alpha, step):
    level, buffers = alpha, []
    for past, score in zip(np.sort(windows(scores, start, 252)), scores[start:].tolist()):
        buffers.append(past.item(math.ceil((1 - level) * 252) - 1))
        level = min(0.2, max(0.0001, level + step * (alpha - (score > buffers[-1]))))
    return np.array(buffers)


def dtaci(scores, start, alpha):
    past = np.sort(windows(scores, start, 252))
    steps, levels, weights = 0.001 * 2.0 ** np.arange(8), np.full(8, alpha), np.full(8, 1 / 8)
    ranks = []
    for beta in (past >= scores[start:, None]).mean(axis=1).tolist():
        ranks.append(math.ceil((1 - weights @ levels) * 252) - 1)
        gaps = beta - levels
        weights = weights * np.exp(-2.72 * (alpha * gaps - np.minimum(0, gaps)))
        weights = 0.999 / weights.sum() * weights + 0.001 / 8
        levels = (levels + steps * (alpha - (gaps < 0))).clip(0.001, 0.2)
    return past[np.arange(len(past)), ranks]


def pid(scores, start, alpha):
    gain, *largest = sliding_window_view(np.abs(scores[start - 252 :]), 252).max(axis=1).tolist()
    log_horizon = math.log(len(scores) - start)
    saturation = 2 / math.pi * (math.ceil(0.01 * log_horizon) - 1 / log_horizon)
    tracker, surplus, buffers = float(np.quantile(scores[start - 252 : start], 1 - alpha)), 0, []
    for days, score in enumerate(scores[start:].tolist()):
        angle = days and surplus * math.log(days) / (days * saturation)
        buffers.append(tracker + gain * math.tan(min(1.5, max(-1.5, angle))))
        error = (score > buffers[-1]) - alpha
        tracker, surplus = tracker + 0.1 * largest[days] * error, surplus + error
    return np.array(buffers)
