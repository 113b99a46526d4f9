"""The subcommands. Each module lists its own as ``COMMANDS``."""
