"""What the text of a formula says, for ``calc``, ``freeze`` and ``share`` alike.

``tokens`` cuts it into pieces, ``references`` decodes those that are cells, and ``calls`` nests them.
``tables`` and ``names`` say what the other pieces stand for in one workbook.
"""
