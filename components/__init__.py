"""The dashboard. It is installed as `usm_dashboard`, so it imports its siblings relatively."""

import os

# Requests already run side by side. Threads inside each matrix product would only fight them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
