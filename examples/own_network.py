"""How well does the mean field know a real network? Name a file, or get the Florentine families."""

import sys

import networkx as nx

from usm_core import Scenario, exact_q_star, predict, read_network, simulate

network = read_network(sys.argv[1]) if len(sys.argv) > 1 else nx.florentine_families_graph()
scenario = Scenario(network=network, seed=1)

print(f"{scenario.N} speakers. The mean field puts q* at {predict(scenario).q_star:.3g}.")
for h in (0.5, 0.1, 0.01):
    q_star = exact_q_star(scenario.replace(h=h))
    print(f"At h = {h} " + (f"it is exactly {q_star:.3g}." if q_star else "there is none."))

simulate(scenario, record="agents").to_csv("speakers.csv")
