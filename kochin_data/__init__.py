"""The bundled ship files, made by scripts/make_ships.py."""
