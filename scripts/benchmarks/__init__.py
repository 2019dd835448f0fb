"""The topics of scripts/benchmark.py."""
