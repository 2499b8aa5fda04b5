"""Ten speakers form conventions, and a hundred do not."""

from usm_core import Scenario, predict, simulate

for N in (10, 100):
    scenario = Scenario(N=N, x0=0.5, T=200_000, seed=1)
    result = simulate(scenario)
    largest_share = result.x.max(axis=-1)
    print(
        f"N = {N}: theory says {predict(scenario).regime}, and one variant has over 90% "
        f"for {(largest_share > 0.9).mean():.0%} of the time."
    )
    result.plot().write_html(f"conventions-{N}.html")
