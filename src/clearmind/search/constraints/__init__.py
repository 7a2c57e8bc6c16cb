"""The exact worst-case search on constraints, for `clear` and `hits` on all codes."""
