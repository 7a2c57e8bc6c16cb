"""Help for players: hints, reviews, games to play, and duels."""
