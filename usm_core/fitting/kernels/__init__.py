"""The compiled loops of a fit."""
