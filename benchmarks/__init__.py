"""Measurements of speed and accuracy. Each runs as: python -m benchmarks.NAME"""
