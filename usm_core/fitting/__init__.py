"""Fitting the population's diffusion to corpus counts. `running.fit` is the way in."""
