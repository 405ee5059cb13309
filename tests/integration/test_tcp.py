"""`device = tcp://HOST:PORT`: every family through Debian's ser2net, and what can go wrong."""

import random
import socket
import time
from contextlib import ExitStack

import pytest

from harness.daemon import free_port, run_ledsignd, wait_until
from harness.families import draw, send_raw
from harness.network import Ser2net, Server, read_all, relay_to, vanish

BAUD = {"edf": 12500, "qedd9008": 12500, "walldisplay": 9600, "edc": 9600}


@pytest.fixture
def keep(start_sim):
    """Starts a server. It stops after the daemon, and before the sign."""
    with ExitStack() as stack:
        yield stack.enter_context


@pytest.fixture
def start_server(keep, start_sim, tmp_path):
    def start(driver="edf", sim_options=None, **options):
        sim = start_sim(model=driver, **(sim_options or {}))
        return keep(Ser2net(tmp_path, sim.path, BAUD[driver], **options)), sim
    return start


@pytest.fixture
def connect(keep, start_daemon):
    def start(url, driver="edf", up=True, **keys):
        keys = {"driver": driver, "device": url, **keys}
        return start_daemon({f"sign.{key}": value for key, value in keys.items()}, wait_for_link=up)
    return start


def assert_down(daemon, cause, words):
    status = daemon.wait_for_status(link="down", cause=cause)
    assert words in status["reason"] and status["advice"]
    assert daemon.get("/healthz").status == 503


@pytest.mark.parametrize("driver", BAUD)
def test_every_family_shows_text_and_is_repainted_when_the_server_is_back(
        start_server, connect, driver):
    server, sim = start_server(driver)
    daemon = connect(server.url.replace("127.0.0.1", "localhost"), driver)
    daemon.show("Far away")
    sim.wait_for_text("Far away")
    wait_until(lambda: daemon.lines() == sim.lines())

    server.kill()
    assert_down(daemon, "refused", f"Nothing is listening on port {server.port} of localhost")
    sim.fault("reboot")
    assert daemon.put("/v1/text", "Meanwhile").json["state"] == "waiting"
    server.start()
    sim.wait_for_text("Meanwhile")
    assert daemon.recoveries()["disconnected"] == 1


@pytest.mark.parametrize("driver", ["edf", "edc"])
def test_the_sign_comes_right_after_each_of_the_soaks_faults(start_server, connect, driver):
    server, sim = start_server(driver)
    daemon = connect(server.url, driver, **({"refresh": "1s"} if driver == "edc" else {}))
    chance = random.Random(21)

    def replug():
        sim.unplug()
        daemon.wait_for_status(link="down")
        sim.replug()

    def restart():
        server.kill()
        sim.fault("reboot")
        server.start()

    faults = [
        lambda: sim.fault("drop-sent", chance.randrange(8)),
        lambda: sim.fault("flip-sent", chance.randrange(3)),
        lambda: sim.fault("drop-reply"),
        lambda: sim.fault("flip-reply"),
        lambda: sim.fault("late-reply", 900),
        lambda: sim.fault("noise", 30),
        lambda: sim.fault("reboot"),
        lambda: driver == "edf" and sim.fault("overflow"),
        lambda: send_raw(daemon, {"edf": b"\x21\x01Half", "edc": b"\x00\x03\x00A"}[driver]),
        replug,
        restart,
    ]
    for number, fault in enumerate(faults):
        fault()
        daemon.put("/v1/text", f"During {number}")
        daemon.show(f"After {number}")
        sim.wait_for_text(f"After {number}")


@pytest.mark.parametrize("driver", ["edf", "edc"])
def test_writes_are_shown_with_a_round_trip_of_600_ms(start_server, keep, connect, driver):
    server, sim = start_server(driver)
    daemon = connect(keep(Server(relay_to(server.port, round_trip=0.6))).url, driver)
    for text in "One", "Two":
        assert daemon.show(text)["state"] == "shown"
        assert sim.text() == text
    draw(daemon, "Three", effect="scroll-left")
    assert sim.text() == "Three"


def test_nothing_is_sent_faster_than_the_servers_line_takes_it(keep, connect):
    arrived = []

    def serve(connection):
        while chunk := connection.recv(4096):
            arrived.append(len(chunk))

    began = time.monotonic()
    daemon = connect(keep(Server(serve)).url, "qedd9008", baud=2400)
    for number in range(200):
        daemon.put("/v1/text", str(number % 10) * 24)
    daemon.show("Last")
    # The newest chunk may still be on the line.
    assert sum(arrived) - max(arrived) <= (time.monotonic() - began) * 2400 / 10
    assert sum(arrived) < 200 * 24


def test_blinking_is_done_in_software(start_server, connect):
    server, sim = start_server(sim_options={"flash_hz": 0})
    daemon = connect(server.url)
    assert daemon.status()["flash_clock"] == "software"
    draw(daemon, ["On ", {"text": "off", "blink": True}])
    for text in "On", "On off", "On":
        sim.wait_for_lines([text])


def test_a_server_that_vanishes_is_noticed_though_the_sign_never_answers(keep, connect):
    server = keep(Server(read_all))
    daemon = connect(server.url, "walldisplay", refresh=0)
    daemon.show("Hello")
    vanish(server.connections[0])
    daemon.wait_for_log("The server at 127.0.0.1 has stopped answering")
    wait_until(lambda: len(server.connections) == 2)
    daemon.wait_for_status(link="up")
    assert daemon.recoveries() == {"vanished": 1}


@pytest.mark.parametrize("options, cause, words", [
    ({"banner": r"\r\nWelcome at \T\r\n"}, "greeting", 'a greeting of its own: "Welcome at'),
    ({"accepter": "telnet,tcp"}, "telnet", "negotiates telnet"),
    ({"accepter": "telnet(rfc2217),tcp"}, "telnet", "negotiates telnet"),
    ({"sim_options": {"unplugged": True}}, "turned-away", 'said "Device open failure'),
])
def test_a_server_that_speaks_for_itself_is_named(start_server, connect, options, cause, words):
    server, _ = start_server("qedd9008", **options)
    assert_down(connect(server.url, "qedd9008", up=False), cause, words)


def test_a_greeting_is_logged_once_and_gets_no_bytes(keep, connect):
    heard = []

    def serve(connection):
        connection.sendall(b"Visitor number %d\r\n" % len(heard))
        heard.append(read_all(connection))

    daemon = connect(keep(Server(serve)).url, "qedd9008", up=False)
    wait_until(lambda: len(heard) >= 2)
    assert heard[:2] == [b"", b""] and len(daemon.logged("Link ")) == 1


def test_a_greeting_that_comes_late_is_named_too(keep, connect):
    def serve(connection):
        connection.recv(1)
        connection.sendall(b"Password: ")
        read_all(connection)

    connect(keep(Server(serve)).url, up=False).wait_for_log('greeting of its own: "Password: "')


def test_a_server_that_hangs_up_at_once_is_never_taken_for_a_sign(keep, connect):
    daemon = connect(keep(Server(lambda connection: None)).url, "qedd9008", up=False)
    assert_down(daemon, "disconnected", "closed the connection")
    assert not daemon.logged("Link up")


def test_a_server_that_takes_no_connection_is_unreachable(keep, connect):
    listener = keep(socket.create_server(("127.0.0.1", 0)))
    vanish(listener)
    daemon = connect(f"tcp://127.0.0.1:{listener.getsockname()[1]}", up=False)
    assert daemon.reload()
    assert_down(daemon, "unreachable", "Could not reach 127.0.0.1: Connection timed out")


def test_a_name_that_is_not_known_is_said(connect):
    # The C library refuses an empty label without asking a name server.
    assert_down(connect("tcp://no..such:2000", up=False), "unknown-host", "look up no..such")


def test_probe_finds_the_sign_or_says_why_not(start_server):
    server, _ = start_server(sim_options={"panels": 2})
    done = run_ledsignd("--probe", "--device", server.url)
    assert done.returncode == 0 and "16 columns by 4 rows" in done.stdout, done
    done = run_ledsignd("--probe", "--device", f"tcp://127.0.0.1:{free_port()}")
    assert done.returncode == 1 and "Nothing is listening" in done.stdout, done


@pytest.mark.parametrize("device, key, words", [
    ("tcp://127.0.0.1:2000", "flash_clock=dtr", "a TCP connection has no DTR line"),
    ("tcp://127.0.0.1:2000", "standby=yes", "a TCP connection has no DTR line"),
    *[(device, "baud=9600", "must be tcp://HOST:PORT") for device in (
        "tcp://nas", "tcp://nas:0", "tcp://nas:65536", "tcp://:2000", "tcp:nas:2000",
        "tcp://::1:2000", "tcp://me:secret@nas:2000", "rfc2217://nas:2000")],
])
def test_what_cannot_work_is_a_configuration_error(device, key, words):
    done = run_ledsignd("--check-config", "--device", device, "--set", f"sign.{key}")
    assert done.returncode == 1 and words in done.stderr and "secret" not in done.stderr, done
