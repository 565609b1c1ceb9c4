"""The languages: for each, its table of commands, its advice and its generator."""
