"""What a header says, which column it proposes, and where the headers of a table are."""
