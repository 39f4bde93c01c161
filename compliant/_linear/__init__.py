"""Linear statics and modes, written once for every model."""
