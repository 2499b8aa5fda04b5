"""Compiled inner loops. They trust their arguments; engines check them.

Every `run` takes first the beliefs, the seed, the first replica's number, the time t, the times to
stop at, and the array that receives the beliefs at each stop. It may overwrite the first array.
Both arrays must be C-contiguous. docs/develop/kernels.md explains the design.
"""
