"""What ``cannibal doctor`` learns about a host."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """One fact about an installation. It is a fault when it has a remedy."""

    host: str
    fact: str
    remedy: str | None = None
