"""The table of panels. A new one is a module here, an entry below, and a script of that name."""

from . import ages, histogram, interaction, network, phase, trajectory

PANELS = [module.PANEL for module in (trajectory, network, histogram, phase, ages, interaction)]
