"""Every option, defined once for commands, case files and sweeps. Imports nothing heavy."""
