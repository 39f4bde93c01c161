"""The entry points that put a part and a model together."""
