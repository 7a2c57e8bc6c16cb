"""Games, feedback, notation and word lists."""
