import numpy as np
import pytest
from numba import njit
from scipy import stats

from usm_core.engines.kernels import bits, samplers
from usm_core.engines.kernels.binomial import WIDE, binomial, quantile
from usm_core.engines.kernels.normal import normal
from usm_core.engines.kernels.schedule import schedule


@njit
def binomials(n, p, count):
    out, stream = np.empty(count, np.int64), np.uint64(1)
    for i in range(count):
        out[i], stream = binomial(n, p, stream)
    return out


@njit
def quantiles(n, p, ranks):
    out = np.empty(len(ranks))
    for i in range(len(ranks)):
        out[i] = quantile(n, p, ranks[i])
    return out


@njit
def normals(count):
    out, stream = np.empty(count), np.uint64(1)
    for i in range(count):
        out[i], stream = normal(stream)
    return out


@njit
def gammas(shape, count):
    out, stream = np.empty(count), np.uint64(1)
    for i in range(count):
        out[i], stream = samplers.gamma(shape, stream)
    return out


def assert_follows(sample, law):
    tail = np.array([2e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3])
    cuts = np.unique(law.ppf([*tail, *np.linspace(0.01, 0.99, 50), *(1 - tail)]))
    cuts = cuts[law.sf(cuts) > 0]
    observed = np.diff([0, *np.searchsorted(np.sort(sample), cuts, "right"), len(sample)])
    expected = np.diff([0, *law.cdf(cuts), 1]) * len(sample)
    assert stats.chisquare(observed, expected).pvalue > 1e-3


@pytest.mark.parametrize("shape", [0.05, 0.9, 1.0, 30.0])
def test_gammas_follow_their_distribution(shape):
    assert_follows(gammas(shape, 1_000_000), stats.gamma(shape))


def test_the_generator_is_splitmix64():
    # The published test vector for seed 1234567.
    with np.errstate(over="ignore"):
        found = [bits.word(np.uint64(1234567), n) for n in range(2)]
    assert found == [6457827717110365317, 3203168211198807973]


@pytest.mark.parametrize(
    ("n", "p"),
    [(33, 0.001), (40, 0.95), (40, 0.06), (40, 0.5), (1000, 0.97), (10**6, 1e-6), (10**12, 0.3)],
)
def test_binomials_follow_their_distribution(n, p):
    assert_follows(binomials(n, p, 2_000_000), stats.binom(n, p))


@pytest.mark.parametrize("n", [8, 9, 12, 20, 33, 100, 1000, 10**6])
def test_the_binomial_s_quantile_steps_exactly_where_it_should(n):
    for variance in np.geomspace(WIDE, min(n / 4, 3000), 40):
        rarer = (1 - np.sqrt(max(0, 1 - 4 * variance / n))) / 2
        reach = 9 * np.sqrt(variance) + 20
        k = np.arange(max(0, int(n * rarer - reach)), min(n, int(n * rarer + reach)))
        under, over = stats.binom.cdf(k, n, rarer), stats.binom.sf(k, n, rarer)
        steps = np.where(under < 0.5, stats.norm.ppf(under), stats.norm.isf(over))
        # An expansion that erred by more than its bound would misjudge one side of a step.
        near = np.abs(steps) < 9
        ranks = np.concatenate([steps[near] - 1e-8, steps[near] + 1e-8, np.linspace(-8, 8, 300)])
        exact = k[0] + np.searchsorted(steps, ranks)
        np.testing.assert_array_equal(quantiles(n, rarer, ranks), exact)
        np.testing.assert_array_equal(quantiles(n, 1 - rarer, -ranks), n - exact)


def test_certain_binomials():
    assert set(binomials(100, 0.0, 100)) == {0}
    assert set(binomials(100, 1.0, 100)) == {100}


def test_normals_follow_their_distribution():
    sample = normals(8_000_000)
    assert_follows(sample, stats.norm)
    # The ziggurat draws its tail by another method.
    tail = np.abs(sample[np.abs(sample) > 3.7])
    assert stats.kstest(tail, stats.truncnorm(3.7, np.inf).cdf).pvalue > 1e-3


def test_the_alias_table_gives_every_edge_its_rate():
    rates = np.random.default_rng(1).pareto(1, 500)
    rates /= rates.mean()
    pairs = np.column_stack([np.arange(500), np.zeros(500, int)])
    chance, own, other = schedule(pairs, False, rates).alias.astype(np.int64).T
    found = np.bincount(np.r_[own, other], np.r_[chance, 2**52 - chance]) / 2**52
    np.testing.assert_allclose(found, rates, atol=1e-12)
