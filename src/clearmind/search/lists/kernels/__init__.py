"""The compiled part of the list search. Start reading at `search`."""
