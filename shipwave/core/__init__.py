"""What every layer needs: constants, errors, units, safe files and threads."""
