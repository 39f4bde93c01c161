"""Parts as files for other programs, and a check that they can be cut."""
