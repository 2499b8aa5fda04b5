"""A slight preference carries an innovation through a population along an S-curve."""

from usm_core import Scenario, s_curve, simulate

scenario = Scenario(N=2000, lam=0.02, q=0, x0=0.05, selection=0.05, T=2400, seed=1)
result = simulate(scenario)
theory = s_curve(scenario, result.times)

x1 = result.x[0, :, 0, 0]
print(f"The innovation goes from {x1[0]:.2f} to {x1[-1]:.2f}.")
print(f"It is never more than {abs(x1 - theory).max():.3f} from the closed form.")

figure = result.plot()
figure.add_scatter(x=result.times, y=theory, name="closed form", line={"dash": "dash"})
figure.write_html("s-curve.html")
