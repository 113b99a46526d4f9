"""Fuzzing of the parsers that we wrote: ``pip install atheris``, then ``python -m fuzz TARGET [flags]``."""
