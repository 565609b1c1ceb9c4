"""Measures esokernel, as ratios from one run. `python -m benchmarks --help` says how."""
