import numpy as np
import pytest
from numba import njit
from scipy import stats

from usm_core.engines.kernels import bits, samplers


@njit
def binomials(n, p, count):
    out, stream = np.empty(count, np.int64), np.uint64(1)
    for i in range(count):
        out[i], stream = samplers.binomial(n, p, stream)
    return out


@njit
def normals(count):
    out, stream = np.empty(count), np.uint64(1)
    for i in range(count):
        out[i], stream = samplers.normal(stream)
    return out


@njit
def gammas(shape, count):
    out, stream = np.empty(count), np.uint64(1)
    for i in range(count):
        out[i], stream = samplers.gamma(shape, stream)
    return out


@pytest.mark.parametrize("shape", [0.05, 0.9, 1.0, 30.0])
def test_gammas_follow_their_distribution(shape):
    assert stats.kstest(gammas(shape, 300_000), stats.gamma(shape).cdf).pvalue > 1e-3


def test_the_generator_is_splitmix64():
    # The published test vector for seed 1234567.
    assert [bits.word(np.uint64(1234567), n) for n in range(2)] == [
        6457827717110365317,
        3203168211198807973,
    ]


@pytest.mark.parametrize(
    ("n", "p"),
    [(33, 0.001), (40, 0.24), (40, 0.25), (40, 0.5), (1000, 0.97), (10**6, 1e-6), (10**12, 0.3)],
)
def test_binomials_follow_their_distribution(n, p):
    sample, law = binomials(n, p, 2_000_000), stats.binom(n, p)
    cuts = np.unique(law.ppf([1e-5, 1e-4, 1e-3, *np.linspace(0.01, 0.99, 50), 0.999, 0.9999]))
    observed = np.bincount(np.searchsorted(cuts, sample), minlength=len(cuts) + 1)
    expected = np.diff([0, *law.cdf(cuts), 1]) * len(sample)
    assert stats.chisquare(observed, expected).pvalue > 1e-3


def test_certain_binomials():
    assert set(binomials(100, 0.0, 100)) == {0}
    assert set(binomials(100, 1.0, 100)) == {100}


def test_normals_follow_their_distribution():
    assert stats.kstest(normals(500_000), "norm").pvalue > 1e-3
