"""Strategy formats and the checker."""
