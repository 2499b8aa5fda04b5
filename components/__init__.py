"""The dashboard. It is installed as `usm_dashboard`, so it imports its siblings relatively."""
