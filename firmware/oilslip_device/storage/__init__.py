"""What the handheld keeps on its flash (docs/formats.md)."""
