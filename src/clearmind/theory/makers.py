"""Makers: functions from a game, a history and a guess to the feedback."""
