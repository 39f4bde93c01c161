"""Our problems, solved as an expert user of another program would solve them."""
