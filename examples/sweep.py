"""Sweep the error rate on a star, and set the measured variance beside the exact one."""

from usm_core import Scenario, exact_moments, sweep

scenario = Scenario(network="star", h=0.1, x0=0.5, schedule="random", seed=1)
# The folder keeps each finished cell, so a second run of this script computes nothing.
result = sweep(scenario, {"q": [0.001, 0.003, 0.01, 0.03]}, out="star-sweep")

table = result.to_frame()[["q", "variance", "variance_error"]]
table = table.assign(exact=[exact_moments(scenario.replace(q=q)).variance for q in table["q"]])
print(table.to_string(index=False))
result.plot("variance").write_html("star-sweep.html")
