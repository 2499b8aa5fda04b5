"""Plotly figures for the dashboard, the command line and notebooks alike.

Each is a plain dict, which `plotly.graph_objects.Figure` accepts. Building a Figure takes tens of
milliseconds, too long to do for every move of a slider.
"""
