"""Choosing one option for each part under limits on the totals: a multiple-choice knapsack.

It knows nothing of demand. Kits, peacetime levels and the two together are all posed to it as ``Options``.
"""
