"""Hull files and main dimensions to panels."""
