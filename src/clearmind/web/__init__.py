"""The web page, and the stateless server behind it. The routes are in docs/web.md."""
