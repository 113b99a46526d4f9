"""War reserve kits (Brooks and Lu 1968)."""
