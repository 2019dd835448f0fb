"""Ship, sea and grid to wave fields, by either model."""
