import os

import pytest

from cannibal_hosts.libreoffice import convert, office


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Whatever builds a workbook or starts LibreOffice is slow."""
    for item in items:
        if item.nodeid.startswith("tests/templates/") or "libreoffice" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def libreoffice():
    if office.find_soffice() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(office.MISSING)


@pytest.fixture(scope="session")
def profile(libreoffice, tmp_path_factory):
    return convert.private_profile(tmp_path_factory.mktemp("libreoffice"))
