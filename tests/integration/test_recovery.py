"""The daemon mends the link with no help, and says what is wrong in an owner's words.

How soon it does so is tested in simulated time, in tests/unit/link.
"""

import fcntl
import grp
import os
import termios
from contextlib import contextmanager

import pytest

from harness.daemon import run_ledsignd, wait_until
from harness.sim import program

TEXT = "Zażółć the whole of three panels"
REQUEST_ID = b"\x00\x11\x00"
IS_ROOT = os.geteuid() == 0
# Root keeps its name, and so the build folder, but loses its right to open any file.
UNPRIVILEGED = ["setpriv", "--clear-groups", "--bounding-set=-all", "--inh-caps=-all"] * IS_ROOT


def adapter(**options):
    """The environment in which a pty passes for an adapter: see harness/adapter.c."""
    return {
        "LD_PRELOAD": program("tests/adapter.so"),
        "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
        **{f"ADAPTER_{name.upper()}": value for name, value in options.items()},
    }


@contextmanager
def opened(path):
    port = os.open(path, os.O_RDWR | os.O_NOCTTY)
    try:
        yield port
    finally:
        os.close(port)


def appearance(sim):
    screen = sim.screen()
    return screen["dots"], screen["colors"][0], screen["panel_contrast"]


def assert_down(daemon, cause, words):
    """The status, the health check and one line of the log all tell of it."""
    status = daemon.wait_for_status(link="down", cause=cause)
    assert words in status["reason"] and status["advice"]
    assert daemon.get("/healthz").status == 503
    line = f"Link down on {status['device']}: {status['reason']}. {status['advice']}"
    assert daemon.logged(words) == [line]


def assert_probe_says(words, *arguments, **options):
    done = run_ledsignd("--probe", *arguments, **options)
    assert done.returncode == 1 and "down" in done.stdout and words in done.stdout, done


def test_a_server_named_without_its_scheme_gets_the_right_advice():
    assert_probe_says("write tcp://HOST:PORT", "--device", "127.0.0.1:2000")


# Coming and going

def test_a_sign_that_is_missing_at_the_start_is_waited_for(start_sim, start_daemon, tmp_path):
    path = tmp_path / "ttyUSB0"
    daemon = start_daemon({"sign.device": path}, wait_for_link=False)
    assert_down(daemon, "no-device", f"no such device as {path}")
    assert_probe_says("no such device", "--device", path)
    assert daemon.status()["simulated"] is False
    answer = daemon.curl("/v1/text", "-d", "Worth the wait")
    assert (answer.status, answer.json["state"]) == (202, "waiting")
    assert answer.json["reason"] == "link down"

    sim = start_sim(panels=1, link=path)
    sim.wait_for_lines(["Worth", "the wait"])
    assert "reason" not in daemon.wait_for_status(link="up", columns=8)
    assert len(daemon.logged("Link down")) == len(daemon.logged("Link up")) == 1


def test_a_replugged_sign_gets_what_was_written_meanwhile(rig):
    daemon, sim = rig
    daemon.show("Before")
    sim.unplug()
    daemon.wait_for_log("has been unplugged")
    assert_down(daemon, "no-device", "no such device")
    daemon.curl("/v1/text", "-d", "Meanwhile")
    sim.replug()
    sim.wait_for_lines(["Meanwhile"])
    assert daemon.recoveries()["unplugged"] == 1
    assert len(daemon.logged("Link up")) == 2


def test_a_silent_reboot_is_repainted_with_its_glyphs_and_brightness(rig):
    daemon, sim = rig
    daemon.patch("/v1/settings", json={"brightness": 40})
    daemon.show(TEXT, color="green")
    before = appearance(sim)
    assert "\ue000" <= sim.lines()[0][2] <= "\ue01f", "ż is a user character"

    sim.fault("reboot")
    assert appearance(sim) != before
    sim.wait_for(lambda: appearance(sim) == before, what="the repaint")
    assert "reboot" in daemon.recoveries() and daemon.logged(f"Recovering on {sim.path}: reboot")
    assert daemon.logged("reboot. The sign has restarted")


@pytest.mark.parametrize("fault, argument, causes", [
    ("overflow", 0, {"overflow"}),
    # What is left of a reply that has lost a byte may pass for noise.
    ("drop-reply", 2, {"lost-ack", "noise"}),
    ("noise", 64, {"noise"}),
])
def test_a_write_is_shown_in_spite_of_a_fault_on_the_wire(rig, fault, argument, causes):
    daemon, sim = rig
    daemon.show("Before")
    sim.fault(fault, argument)
    daemon.show("After the fault, on every panel")
    assert sim.text() == "After the fault, on every panel"
    for cause in wait_until(lambda: causes & set(daemon.recoveries()), what=daemon.log):
        assert len(daemon.logged(f"Recovering on {sim.path}: {cause}")) == 1
    assert not daemon.logged("Link down")


# What is wrong

def test_silence_and_an_echo_are_told_once_for_each_change(start_sim, start_daemon):
    sim = start_sim(panels=1)
    sim.fault("dead-transmitter", 1)
    daemon = start_daemon({"sign.device": sim.path}, wait_for_link=False)
    daemon.curl("/v1/text", "-d", "Mended")
    assert_down(daemon, "no-answer", "does not answer")

    sim.fault("dead-transmitter", 0)
    sim.fault("echo", 1)
    assert_down(daemon, "echo", "echoes what it is sent")
    assert sim.received().count(REQUEST_ID) > 4, "it has been trying all along"
    assert set(sim.received()) == {0x00, 0xE1, 0x34, 0x11}, "nothing else is safe to send yet"

    sim.fault("echo", 0)
    sim.wait_for_text("Mended")
    assert len(daemon.logged("Link down")) == 2


def test_a_port_that_another_daemon_holds_is_left_alone_until_it_is_free(rig, start_daemon):
    first, sim = rig
    first.show("First")
    second = start_daemon({"sign.device": sim.path, "sign.baud": 12800}, wait_for_link=False)
    second.curl("/v1/text", "-d", "Second")
    assert_down(second, "busy", "held by another program")
    assert_probe_says("held by another program", "--device", sim.path)
    assert (sim.text(), sim.state()["host_baud"]) == ("First", 12500)

    first.stop()
    sim.wait_for_text("Second")


def test_a_port_that_a_terminal_program_has_claimed_is_refused_even_by_root():
    master, port = os.openpty()
    try:
        fcntl.ioctl(port, termios.TIOCEXCL)
        assert_probe_says("held by another program", "--device", os.ttyname(port))
    finally:
        os.close(port)
        os.close(master)


def test_a_user_outside_the_ports_group_is_told_which_group(start_sim, start_daemon):
    sim = start_sim(panels=1)
    if IS_ROOT:
        os.chown(sim.path, 0, grp.getgrnam("dialout").gr_gid)
    os.chmod(sim.path, 0o060)
    group = grp.getgrgid(os.stat(sim.path).st_gid)
    is_member = not IS_ROOT and group.gr_gid in [os.getegid(), *os.getgroups()]
    words = "not open to the dialout group" if is_member else f"not in the {group.gr_name} group"

    daemon = start_daemon({"sign.device": sim.path}, wrapper=UNPRIVILEGED, wait_for_link=False)
    assert_down(daemon, "no-permission", words)
    assert_probe_says(words, "--device", sim.path, wrapper=UNPRIVILEGED)
    os.chmod(sim.path, 0o660)
    daemon.wait_for_status(link="up")


def test_a_file_that_is_no_serial_port_is_not_written_to(tmp_path):
    path = tmp_path / "notes"
    path.write_text("mine")
    assert_probe_says("is not a serial port", "--device", path)
    assert path.read_text() == "mine"


# Adapters

def test_an_adapter_that_cannot_do_the_rate_is_named_as_the_cause(start_rig):
    cp2102 = adapter(baud=14400)
    daemon, sim = start_rig(daemon_options={"env": cp2102, "wait_for_link": False})
    words = f"The adapter at {sim.path} cannot do 12500 baud: it chose 14400"
    assert_down(daemon, "wrong-rate", words)
    daemon.stop()
    assert_probe_says(words, "--device", sim.path, env=cp2102)
    assert sim.received() == b""


def test_an_adapter_is_used_at_the_nearest_rate_and_its_dtr_toggles(start_rig, tmp_path):
    log = tmp_path / "adapter"
    log.touch()
    daemon, sim = start_rig(settings={"sign.flash_hz": 10},
                            daemon_options={"env": adapter(baud=12800, log=log)})
    daemon.show("Near enough")
    assert (sim.text(), daemon.status()["baud"]) == ("Near enough", 12800)
    wait_until(lambda: "HLHLHL" in log.read_text(), what="DTR to toggle")
    assert log.read_text().startswith("FH"), "low latency, and then DTR"


# --probe

def test_probe_describes_a_sign_and_draws_nothing(start_sim):
    sim = start_sim(panels=2)
    with opened(sim.path) as port:
        os.write(port, b"\x21\x01Mine\x00\x31\x01\x01\x00")
        sim.wait_for_text("Mine")
    before = sim.lines()

    done = run_ledsignd("--probe", "--device", sim.path)
    assert (done.returncode, done.stderr) == (0, "")
    assert f"{sim.path} (edf at 12500 baud): up" in done.stdout
    assert "16 columns by 4 rows" in done.stdout
    assert sim.lines() == before


def test_probe_tells_of_every_link(start_sim):
    silent, shorted = start_sim(panels=1), start_sim(panels=1)
    silent.fault("dead-transmitter", 1)
    shorted.fault("echo", 1)
    done = run_ledsignd("--probe", "--set", "sign.main.device=sim",
                        "--set", f"sign.a.device={silent.path}",
                        "--set", f"sign.b.device={shorted.path}")
    assert done.returncode == 1
    fine, rest = done.stdout.split(silent.path)
    about_silent, about_shorted = rest.split(shorted.path)
    assert ": up" in fine and "does not answer" in about_silent and "echoes" in about_shorted
