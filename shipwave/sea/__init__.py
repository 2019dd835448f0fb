"""Spectra, scales, wave theory and spectrum files, ending in sea components."""
