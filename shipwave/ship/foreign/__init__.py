"""Kochin and transfer functions computed by other solvers."""
