"""Whether Excel would open a workbook without repairing it, as far as that can be told without Excel."""
