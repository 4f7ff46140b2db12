"""Fetches, verifies, patches and compiles the solvers, for `make` and for pip alike."""
