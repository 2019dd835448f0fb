"""Whole runs from settings: one case, the memo's figures, sweeps and ensembles."""
