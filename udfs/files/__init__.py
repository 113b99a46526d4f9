"""A planner's own .csv, .xlsx and .xls files, as the grids that the table reader takes."""
