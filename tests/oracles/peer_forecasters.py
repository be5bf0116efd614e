"""The base forecasters, by pandas, arch and LightGBM. Element i of a result is for day start + i."""

import lightgbm
import numpy as np
import pandas as pd
from arch import arch_model
from scipy import stats
from scipy.signal import lfilter

REFIT_EVERY = 21


def historical(losses, alphas, start):
    window = pd.Series(losses).rolling(500, min_periods=1)
    return [window.quantile(1 - alpha).to_numpy()[start - 1 : -1] for alpha in alphas]


def fit_garch(losses, asymmetric=False, starting_values=None):
    """arch wants returns in percent."""
    model = arch_model(-100 * losses, p=1, o=int(asymmetric), q=1, dist="t", rescale=False)
    return model.fit(disp="off", show_warning=False, starting_values=starting_values)


def student_quantile(alpha, nu):
    return stats.t.ppf(1 - alpha, nu) * np.sqrt((nu - 2) / nu)


def garch(losses, alphas, start):
    levels, warm = [[] for _ in alphas], None
    for day in range(start, len(losses), REFIT_EVERY):
        fit = fit_garch(losses[max(0, day - 2520) : day], starting_values=warm)
        mu, omega, news, beta, nu = warm = fit.params.to_numpy()
        # arch discards a start that lies on the edge of stationarity.
        warm = warm * [1, 1, 0.999, 0.999, 1] if news + beta > 0.999 else warm
        shocks = (-100 * losses[day - 1 : min(day + REFIT_EVERY, len(losses)) - 1] - mu) ** 2
        last = fit.conditional_volatility[-1] ** 2
        variance, _ = lfilter([1], [1, -beta], omega + news * shocks, zi=[beta * last])
        for level, alpha in zip(levels, alphas):
            level.append((-mu + np.sqrt(variance) * student_quantile(alpha, nu)) / 100)
    return [np.concatenate(level) for level in levels]


def boosting_features(losses):
    past = pd.Series(-losses).shift(1)
    columns = [past.shift(lag - 1) for lag in (1, 2, 3, 5)]
    columns += [past.rolling(days).std() for days in (5, 21, 63)]
    columns += [past.abs().rolling(5).mean()]
    columns += [past.rolling(days).max() - past.rolling(days).min() for days in (5, 21)]
    return np.column_stack(columns)


def boost(features, targets, queries, alphas, trees=150, leaves=31, rate=0.05, min_rows=20):
    """One thread, the native API, and one binning for all levels."""
    settings = {
        "objective": "quantile",
        "num_leaves": leaves,
        "learning_rate": rate,
        "min_data_in_leaf": min_rows,
        "num_threads": 1,
        "force_col_wise": True,
        "verbose": -1,
    }
    data = lightgbm.Dataset(features, targets, params=settings).construct()
    return [
        lightgbm.train({**settings, "alpha": 1 - alpha}, data, trees).predict(queries, num_threads=1)
        for alpha in alphas
    ]


def boosted(losses, alphas, start):
    features, folds = boosting_features(losses), []
    for day in range(start, len(losses), REFIT_EVERY):
        rows = slice(max(63, day - 2850), day)
        folds.append(boost(features[rows], losses[rows], features[day : day + REFIT_EVERY], alphas))
    return [np.concatenate(level) for level in zip(*folds)]


FORECASTERS = {"hs": historical, "garch": garch, "gbdt": boosted}


def regime_features(losses, training_days):
    past = pd.Series(losses).shift(1)
    features = pd.concat([past.rolling(21).std(), past.abs().rolling(5).mean()], axis=1)
    training = features[:training_days]
    return ((features - training.mean()) / training.std(ddof=0)).fillna(0).to_numpy()
