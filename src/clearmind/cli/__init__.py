"""The command line: thin front ends with no game logic."""
