import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from usm_core import ScenarioError, square_root


@given(st.lists(st.floats(0, 1), min_size=2, max_size=6).filter(lambda x: sum(x) > 0.01))
def test_every_form_is_a_square_root(weights):
    x = np.array(weights) / sum(weights)
    for form in ["channels", "jacobi"] + ["symmetric"] * (len(x) == 2):
        D = square_root(x, form)
        np.testing.assert_allclose(D @ D.T, np.diag(x) - np.outer(x, x), atol=1e-14)


def test_the_paper_s_three_forms_for_two_variants():
    x, a, b = [0.2, 0.8], 0.8 * 0.2**0.5, 0.2 * 0.8**0.5
    np.testing.assert_allclose(square_root(x, "symmetric") * 2**0.5, [[0.4, -0.4], [-0.4, 0.4]])
    np.testing.assert_allclose(square_root(x, "channels"), [[0.4], [-0.4]])
    np.testing.assert_allclose(square_root(x, "jacobi"), [[a, -b], [-a, b]])


@pytest.mark.parametrize(("x", "form"), [([0.5, 0.6], "jacobi"), ([0.2, 0.3, 0.5], "symmetric")])
def test_what_has_no_root_is_refused(x, form):
    with pytest.raises(ScenarioError, match="must be"):
        square_root(x, form)
