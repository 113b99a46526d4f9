"""One schema for each kind of table, with what is built from it."""
