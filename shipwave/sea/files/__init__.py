"""Readers of measured and modelled spectra."""
