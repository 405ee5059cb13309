"""ledsign-sim by itself, with the test as the host on its pty."""

import contextlib
import fcntl
import os
import pty
import select
import socket
import struct
import subprocess
import termios
from pathlib import Path

import pytest

from harness.sim import TIMEOUT, Sim, SimError, program

TIOCGEXCL = 0x80045440
EDF_START = b"\0\xe1\x34\0\x14\x34\x03\0"
EDF_TRANSFER = b"\x31\x01\x07\0"


@contextlib.contextmanager
def host(sim):
    fd = os.open(sim.path, os.O_RDWR | os.O_NOCTTY)
    try:
        yield fd
    finally:
        os.close(fd)


def read_until(fd, is_whole):
    heard = b""
    while not is_whole(heard):
        assert select.select([fd], [], [], TIMEOUT)[0], f"heard only {heard}"
        more = os.read(fd, 65536)
        assert more, f"heard only {heard}"
        heard += more
    return heard


def read(fd, count):
    return read_until(fd, lambda heard: len(heard) >= count)


def words(*values):
    return struct.pack(f">{len(values)}H", *values)


def frame(body):
    return b"\r%s%02X\n" % (body, sum(b"\r" + body) % 256)


def run(*arguments):
    return subprocess.run(
        [program("ledsign-sim"), *arguments], capture_output=True, text=True, timeout=TIMEOUT
    )


def test_an_edf_wall_answers_on_the_pty_and_can_be_read_back():
    commands = (
        EDF_START + b"\x3f\x01\x81\x41\x21\x11\x09\x01\x01\0\x04\x10\0"
        + b'\x21\x19"\\\x81\x01\0\x22\x19\x01\x0a\0' + EDF_TRANSFER
    )
    with Sim() as sim, host(sim) as fd:
        os.write(fd, commands)
        assert read(fd, 3) == b"\0\x10\x07"
        screen = sim.screen()
        assert screen["lines"][1] == '"\\ü\ue001'.ljust(24)
        assert screen["colors"][1][:3] == ["red", "green", "yellow"]
        assert screen["attributes"][1][:2] == [0x01, 0x0A]
        assert screen["blink"][1][:2] == [False, True]
        assert screen["dots"][1][3] == sim.glyph(1) == [16, 8, 4, 2, 1, 0, 0, 0]
        assert (screen["lit"], screen["contrast"]) == (True, 16)
        assert (sim.received(), sim.sent()) == (commands, b"\0\x10\x07")
        assert (sim.state()["received"], sim.state()["sent"]) == (len(commands), 3)


def test_bytes_wait_their_turn_on_the_wire_by_the_signs_clock():
    with Sim(speed=0.001) as sim, host(sim) as fd:
        os.write(fd, bytes(1000))  # 0.8 s of sign time, which is 800 s of ours
        sim.wait_for(lambda: sim.state()["received"] == 1000)
        assert sim.state()["backlog"] > 500
        sim.skip(0.8)
        assert sim.state()["backlog"] == 0
    with Sim(speed=0.001, no_pacing=True) as sim, host(sim) as fd:
        os.write(fd, bytes(1000))
        assert sim.wait_for(lambda: (state := sim.state())["received"] and state)["backlog"] == 0


def test_a_faster_clock_shortens_an_effect_of_a_minute():
    with Sim(speed=1000) as sim, host(sim) as fd:
        os.write(fd, EDF_START + b"\x21\x01fast\0\x31\x08\x07\xfa\0")
        assert read(fd, 3) == b"\0\x10\x07"
        assert sim.state()["time_us"] > 60_000_000


@pytest.mark.parametrize("mirror", [False, True])
def test_a_flood_is_held_back_in_the_pty_and_none_of_it_is_lost(mirror):
    flood = b"\x21\x01flood\0" * 5000 + EDF_TRANSFER
    with Sim(speed=1000, mirror=mirror) as sim, host(sim) as fd:
        assert os.write(fd, flood) == len(flood)
        sim.wait_for_text("flood")
        assert sim.received() == flood


def test_two_qedd_walls_share_the_wire_and_their_clocks_can_be_held():
    with Sim(model="qedd9008", tiles=1, alternative_tiles=6) as sim, host(sim) as fd:
        os.write(fd, b"\x01\x80\xc0\x02\x80\x49\x05\x80back")
        sim.wait_for_text("back", unit=1)
        assert [(u["columns"], u["rows"]) for u in sim.state()["units"]] == [(8, 4), (24, 8)]
        sim.flash(1, "active")
        assert sim.picture()[0][0] == 0
        sim.flash(1, "inactive")
        assert sim.picture()[0][0] >> 16 == 0xFF


def test_wall_displays_are_described_by_address_and_model():
    displays = ["C:WD1x8:6txt", "Y:MCWD1x16:GRN810F"]
    with Sim(model="walldisplay", display=displays) as sim, host(sim) as fd:
        os.write(fd, frame(b"YO0001" + b"hello".ljust(24) * 2) + frame(b"ZD001"))
        sim.wait_for_lines(["hello"], unit=1)
        assert (sim.unit(0)["address"], sim.lines(0)) == ("C", [" " * 8])
        assert sim.screen(1)["colors"][0][0] == "green"
        sim.skip(60)
        assert sim.text(1) == ""


def test_the_keys_of_an_edc_can_be_pressed():
    with Sim(model="edc", edc_version="0x06A5", framing="32bit") as sim, host(sim) as fd:
        os.write(fd, words(0x0000, 0x0101, 0x0081, 0x1234, 0x0080, 0))
        assert read(fd, 2) == words(0)
        sim.press_keys(0x8001)
        assert read(fd, 4) == words(0x1234, 0x8001)


def test_faults_are_injected_by_name():
    with Sim(no_pacing=True) as sim, host(sim) as fd:
        os.write(fd, EDF_START + b"\x21\x01up\0" + EDF_TRANSFER)
        assert read(fd, 3) == b"\0\x10\x07"
        sim.fault("flip-reply", 2)
        os.write(fd, EDF_TRANSFER)
        assert read(fd, 3) == b"\0\x10\x03"
        sim.fault("echo", 1)
        os.write(fd, EDF_TRANSFER)
        assert read(fd, 4) == EDF_TRANSFER
        sim.fault("reboot")
        assert "up" not in sim.text()


def test_unplugging_hangs_up_on_the_host_and_the_sign_keeps_its_text():
    with Sim(unplugged=True) as sim:
        assert not os.path.lexists(sim.path)
        sim.replug()
        with host(sim) as fd:
            os.write(fd, b"\x21\x01kept\0" + EDF_TRANSFER)
            sim.wait_for_text("kept")
            sim.unplug()
            assert not os.path.lexists(sim.path)
            with pytest.raises(OSError):
                os.write(fd, b"\0")
        sim.replug()
        with host(sim) as fd:
            os.write(fd, b"\x21\x06on\0" + EDF_TRANSFER)
            sim.wait_for_text("kept on")


def test_a_host_that_leaves_does_not_leave_the_pty_exclusive():
    def is_exclusive(fd):
        return fcntl.ioctl(fd, TIOCGEXCL, bytes(4)) != bytes(4)

    with Sim() as sim, host(sim) as onlooker:
        with host(sim) as fd:
            fcntl.ioctl(fd, termios.TIOCEXCL)
            assert is_exclusive(onlooker)
        sim.wait_for(lambda: not is_exclusive(onlooker))


def test_a_host_at_the_wrong_rate_is_reported_and_not_understood():
    with Sim(no_pacing=True) as sim, host(sim) as fd:
        settings = termios.tcgetattr(fd)
        settings[4] = settings[5] = termios.B9600
        termios.tcsetattr(fd, termios.TCSANOW, settings)
        os.write(fd, b"\x21\x01lost\0" + EDF_TRANSFER)
        assert "9600" in sim.wait_for_breach("wrong-baud")["detail"]
        assert "lost" not in sim.text()


def test_a_breach_is_logged_and_fails_the_test_unless_it_was_asked_for():
    sim = Sim()
    with host(sim) as fd:
        os.write(fd, b"\x04\x01\0")
        sim.wait_for(lambda: "harmful-contrast" in sim.log())
    with pytest.raises(AssertionError, match="harmful-contrast"):
        sim.close()

    with Sim() as sim, host(sim) as fd:
        sim.expect_breach("harmful-contrast")
        os.write(fd, b"\x04\x01\0")


def test_the_png_file_follows_the_sign(tmp_path):
    live, snapshot = tmp_path / "live.png", tmp_path / "a snapshot.png"
    with Sim(panels=1, png=live, pitch=2) as sim, host(sim) as fd:
        os.write(fd, b"\x21\x01png\0" + EDF_TRANSFER)
        sim.wait_for_text("png")
        sim.png(snapshot)
        sim.wait_for(lambda: live.read_bytes() == snapshot.read_bytes())
    assert struct.unpack(">II", live.read_bytes()[16:24]) == (2 * (40 + 7 + 6), 2 * (28 + 9 + 6))
    assert sorted(tmp_path.iterdir()) == [snapshot, live]


def test_a_terminal_shows_the_sign_and_is_put_back_as_it_was(tmp_path):
    link = tmp_path / "sign"
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [program("ledsign-sim"), "--link", link], stdout=terminal,
        env={**os.environ, "TERM": "xterm"},
    ) as process:
        try:
            read_until(screen, lambda heard: bytes(link) in heard)
            fd = os.open(link, os.O_WRONLY | os.O_NOCTTY)
            os.write(fd, b"\x21\x01\xdb\0" + EDF_TRANSFER)
            os.close(fd)
            read_until(screen, lambda heard: "⣿⣿⡇".encode() in heard)
        finally:
            process.terminate()
        read_until(screen, lambda heard: heard.endswith(b"\033[r\0338"))
    os.close(screen)
    os.close(terminal)
    assert process.returncode == 0
    assert not os.path.lexists(link)


def test_a_bad_command_is_refused_and_the_next_is_served():
    with Sim() as sim:
        for command, complaint in [
            ("dance", "no such command"),
            ("", "no such command"),
            ("screen 1", "UNIT"),
            ("state now", "usage"),
            ("speed nan", "FACTOR"),
            ("fault melt", "reboot"),
            ("fault reboot 4", "cannot have"),
            ("keys 1", "no keypad"),
            (f"png 0 {sim.path}-missing/x.png", "No such file"),
            ("x" * 5000, "too long"),
        ]:
            with pytest.raises(SimError, match=complaint):
                sim.command(command)
        with socket.socket(socket.AF_UNIX) as rude:
            rude.connect(sim.control)
            rude.sendall(b"picture\nsta")
        assert sim.state()["speed"] == 1


@pytest.mark.parametrize("arguments, complaint", [
    ("--model neon", "qedd9008"),
    ("--panels 4", "1 to 3"),
    ("--speed 0", "0.001 to 1000"),
    ("--tiles 3", "needs --model qedd9008"),
    ("--model walldisplay --display Z:WD1x8", "ADDRESS:MODEL"),
    ("--model walldisplay --display A:WD1x8 --display A:WD2x24", "each address"),
    ("--model edc --edc-version 0x0620", "columns"),
    ("--unplugged", "needs --control"),
    ("--colour", "--help"),
    ("edf", "not an option"),
])
def test_a_bad_option_names_the_cure(arguments, complaint):
    result = run(*arguments.split())
    assert result.returncode != 0
    assert complaint in result.stderr


@pytest.mark.parametrize("flag", ["--link", "--control"])
def test_a_file_that_is_in_the_way_is_left_alone(flag, tmp_path):
    precious = tmp_path / "f"
    precious.write_text("precious")
    result = run(flag, precious)
    assert (result.returncode, precious.read_text()) == (1, "precious")
    assert str(precious) in result.stderr


def test_a_second_sim_does_not_take_over_the_socket_or_link_of_the_first():
    with Sim() as sim:
        before = os.readlink(sim.path)
        assert "in use" in run("--control", sim.control, "--link", sim.path).stderr
        assert os.readlink(sim.path) == before


def test_every_option_is_in_the_man_page():
    page = (Path(__file__).parents[2] / "docs/man/ledsign-sim.1.scd").read_text()
    options = [line.split()[0] for line in run("--help").stdout.splitlines() if line[:4] == "  --"]
    assert len(options) > 20
    assert [option for option in options if f"*{option}*" not in page] == []
