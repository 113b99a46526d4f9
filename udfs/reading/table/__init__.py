"""The one reader: a range, a schema and settings go in, and a table with its account comes out."""
