"""Hull files to panels to potentials to Kochin functions and motions."""
