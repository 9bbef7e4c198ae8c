"""The desk: a page on loopback that calls the same code as the commands (docs/desk.md)."""
