"""The exact search on explicit candidate lists: every rule, both objectives."""
