"""Words to library calls to files."""
