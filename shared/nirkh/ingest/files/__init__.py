"""Opens a file as a table."""
