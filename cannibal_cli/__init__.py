"""The ``cannibal`` command."""
