"""The real daemon and its state file, with a wall clock that is wrong and is then stepped."""

import json
import os
import time

import pytest

from harness.daemon import program, wait_until
from harness.mqtt import settle, wait_for_text

HOUR = 3600


@pytest.fixture
def clock(start_daemon, tmp_path):
    """See harness/wrong_clock.c. The kernel does not see its steps, so a request follows each."""
    class Clock:
        file = tmp_path / "clock"

        def start_behind(self, seconds):
            self.file.write_bytes(bytes(seconds))
            self.daemon = start_daemon(state_dir=tmp_path, env={
                "LD_PRELOAD": program("tests/wrong_clock.so"), "WRONG_CLOCK": self.file,
                "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"})
            return self.daemon

        def set_right(self):
            self.file.write_bytes(b"")
            self.daemon.status()
    return Clock()


def saved_at(daemon):
    return json.loads((daemon.state_dir / "state.json").read_text())["signs"]["main"]["saved_at"]


def test_what_was_saved_before_the_step_is_saved_again_at_once(clock):
    daemon = clock.start_behind(48 * HOUR)
    page = {"lines": [[{"countdown": "2h", "precision": "hours"}]], "ttl": "24h"}
    assert daemon.put("/v1/text", json=page, wait="saved").status == 200
    clock.set_right()
    wait_until(lambda: saved_at(daemon) > time.time() - HOUR)
    daemon.kill()
    daemon.start()
    assert daemon.get("/v1/pages/main").json["expires_in"] == pytest.approx(24 * HOUR, abs=300)


def test_the_step_after_a_boot_ends_what_ran_out_meanwhile(clock):
    daemon = clock.start_behind(60 * HOUR)
    assert daemon.put("/v1/text", "Closed today", ttl="8h", wait="saved").status == 200
    daemon.restart()
    assert daemon.get("/v1/pages/main").status == 200
    clock.set_right()
    wait_until(lambda: daemon.get("/v1/pages/main").status == 404)


def test_the_step_after_a_boot_ages_a_value_that_the_broker_kept(clock, broker, peer):
    daemon = clock.start_behind(60 * HOUR)
    peer.publish("lab", "21.5", retain=True)
    assert daemon.reload(f"[mqtt]\nbroker = {broker.address}\nname = pi\n"
                         "[follow temp]\ntopic = lab\nttl = 8h\n")
    daemon.put("/v1/text", json={"lines": [[{"value": "temp", "stale": "old"}]]})
    settle(daemon, peer)
    daemon.restart()
    wait_for_text(daemon, "21.5")
    clock.set_right()
    wait_for_text(daemon, "old")
    for _ in range(2):
        assert daemon.get("/v1/values/temp").json["age"] == pytest.approx(60 * HOUR, abs=300)
        daemon.restart()
        settle(daemon, peer)
