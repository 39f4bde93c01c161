"""What every model returns."""
