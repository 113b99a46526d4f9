"""The prefilled workbooks."""
