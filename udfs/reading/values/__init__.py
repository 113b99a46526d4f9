"""What one cell, or one column of them, holds: numbers, dates, identifiers, and yes and no."""
