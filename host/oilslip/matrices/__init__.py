"""A lab's own matrices."""
