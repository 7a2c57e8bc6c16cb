"""A candidate set as constraints: update, tighten, count, sample, canonical form."""
