"""The server's time limit. test_chain.py meets it through xlwings' DLL."""

import os
import subprocess
import sys

import pytest

#: The second sum holds Python's lock throughout, as a library's long loop may.
CALLS = """
import time
from cannibal_hosts.excel.server import time_limit
call = time_limit()(sum)
print(call(range(4)), flush=True)
time.sleep(0.4)
print("idle", flush=True)
print(call(range(10**15)))
"""


@pytest.mark.slow
def test_it_ends_a_long_call_and_no_idle_server():
    environment = os.environ | {"CANNIBAL_TIMEOUT": "0.2"}
    done = subprocess.run([sys.executable, "-c", CALLS], env=environment, capture_output=True, timeout=60)
    assert (done.returncode, done.stdout.split()) == (1, [b"6", b"idle"])
