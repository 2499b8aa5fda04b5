"""Compiled inner loops. They trust their arguments; engines check them.

Every `run` has the same start: the state x, the seed, the first replica's number, the time t, the
times to stop at, and the array that receives the state at each stop. It may overwrite x.
Both arrays must be C-contiguous. docs/develop/kernels.md explains the design.
"""
