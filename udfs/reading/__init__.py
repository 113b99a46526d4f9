"""From cells and files to the numbers, text and tables that the models take."""
