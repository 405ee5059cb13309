"""The fixtures that every integration and browser test shares.

Whatever they start is stopped when the test ends, which then fails if a daemon did not stop
cleanly, or if a sign saw a breach of its manual that the test did not ask for.
"""

from contextlib import ExitStack
from typing import NamedTuple

import pytest

pytest.register_assert_rewrite("harness")

from harness.daemon import Daemon  # noqa: E402
from harness.mqtt import Broker, Peer, wait_for_mqtt  # noqa: E402
from harness.sim import Sim  # noqa: E402


class Rig(NamedTuple):
    daemon: Daemon
    sim: Sim


@pytest.fixture
def start_sim():
    """start_sim(model="edc", ...) gives a Sim."""
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(Sim(**options))


@pytest.fixture
def start_daemon(start_sim):
    """start_daemon(settings, config=..., ...) gives a Daemon. It stops before any Sim does."""
    with ExitStack() as stack:
        yield lambda *args, **options: stack.enter_context(Daemon(*args, **options))


@pytest.fixture
def start_rig(start_daemon, start_sim):
    """`daemon, sim = start_rig("edf", panels=2)`: a daemon that drives ledsign-sim over a pty.

    Keywords are the Sim's options, except `settings` and `daemon_options`, which are the Daemon's.
    """
    def start(driver="edf", *, settings=None, daemon_options=None, **sim_options):
        sim = start_sim(model=driver, **sim_options)
        settings = {"sign.driver": driver, "sign.device": sim.path, **(settings or {})}
        return Rig(start_daemon(settings, **(daemon_options or {})), sim)
    return start


@pytest.fixture
def daemon(start_daemon):
    """A daemon on its built-in sign."""
    return start_daemon()


@pytest.fixture
def rig(start_rig):
    """A daemon and three EDF panels."""
    return start_rig(panels=3)


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as running:
        yield running


@pytest.fixture
def peer(broker):
    with Peer(broker) as connected:
        yield connected


@pytest.fixture
def join(broker, start_daemon):
    """join(config, settings) gives a daemon named pi that is connected."""

    def start(config="", settings=None):
        daemon = start_daemon(
            {"mqtt.broker": broker.address, **(settings or {})},
            config="[mqtt]\nname = pi\n" + config,
        )
        wait_for_mqtt(daemon, connection="up")
        return daemon

    return start
