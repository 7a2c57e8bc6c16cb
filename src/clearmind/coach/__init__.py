"""Help for players: hints, reviews, games to play, and duels."""

DEFAULT_TIME_LIMIT = 3.0
"""Seconds for a hint, or for each move of a review."""
