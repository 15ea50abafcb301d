"""Writes permutations.csv: samples with ties, and SciPy's exact p-value for each."""

import numpy as np
from scipy import stats


def rank_sum(x, y, axis):
    return stats.rankdata(np.concatenate([x, y], axis=axis), axis=axis)[..., : x.shape[axis]].sum(axis=axis)


def positive_rank_sum(x, axis):
    # Zeros are dropped, which lowers the other ranks by their number.
    ranks = stats.rankdata(abs(x), axis=axis) - (x == 0).sum(axis=axis, keepdims=True)
    return (ranks * (x > 0)).sum(axis=axis)


random = np.random.default_rng(1)
print("x,y,p")
for case in range(200):
    shift, levels = random.integers(0, 4), random.integers(2, 9)
    if case < 100:
        samples = [random.integers(0, levels, random.integers(4, 10)) + offset for offset in (shift, 0)]
        statistic, kind = rank_sum, "independent"
    else:
        samples = [random.integers(-levels, levels, random.integers(6, 17)) + shift]
        statistic, kind = positive_rank_sum, "samples"
    p = stats.permutation_test(samples, statistic, permutation_type=kind, vectorized=True, n_resamples=np.inf).pvalue
    x, y = [" ".join(map(str, sample)) for sample in (samples + [[]])[:2]]
    print(f"{x},{y},{p:.15g}")
