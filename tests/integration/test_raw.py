"""The raw port, through nc, socat and bare sockets. The bytes are worked out from the EDF manual.

tests/unit/link has the default times, and a longer exchange that is cut at every byte.
"""

import os
import select
import socket
import struct
import subprocess
import tty
from contextlib import suppress

import pytest
import serial

from harness.daemon import TIMEOUT, wait_until

COMPLETE = b"\x00\x10\x42"


def draw(text, effect=b"\x01\x42"):
    """Blanks, the text from the first cell, and a transfer with the correlator 42."""
    return b"\x25\x07\x00\x21\x01" + text + b"\x00\x31" + effect + b"\x00"


def nc(daemon, request):
    host, port = daemon.raw_address()
    return subprocess.run(["nc", "-N", host, str(port)], input=request, capture_output=True,
                          timeout=TIMEOUT, check=True).stdout


def receive(client, count):
    return b"".join(client.recv(1) for _ in range(count))


def receive_all(client):
    """What it gets until it is disconnected."""
    heard = b""
    with suppress(ConnectionResetError):
        while part := client.recv(4096):
            heard += part
    return heard


def vanish(client):
    client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()


def name(client):
    return "{}:{}".format(*client.getsockname())


def lease(daemon):
    return daemon.get("/v1/raw").json


def take_turn(daemon):
    client = daemon.raw()
    daemon.wait_for_status(raw_client=name(client))
    return client


def test_nc_draws_and_hears_the_end_of_its_effect_after_it_has_stopped_sending(rig):
    daemon, sim = rig
    # A character wipe of 24 steps at 60 ms: longer than the second of quiet that ends a turn.
    assert COMPLETE in nc(daemon, draw(b"From nc, on three panels", b"\x08\x42\x06"))
    assert sim.text() == "From nc, on three panels"
    assert daemon.lines() == sim.lines(), "the preview follows"
    assert lease(daemon)["holder"] is None

    daemon.show("From HTTP")
    assert sim.text() == "From HTTP"


def test_pyserial_takes_it_for_a_serial_port(rig):
    daemon, sim = rig
    with serial.serial_for_url("socket://{}:{}".format(*daemon.raw_address()), baudrate=12500,
                               timeout=TIMEOUT) as port:
        port.write(draw(b"From pyserial"))
        assert port.read_until(COMPLETE).endswith(COMPLETE)
        assert sim.text() == "From pyserial"


def test_socat_makes_a_serial_port_for_existing_software(rig, tmp_path):
    daemon, sim = rig
    path = tmp_path / "ttySIGN"
    remote = "TCP:{}:{},nodelay".format(*daemon.raw_address())
    socat = subprocess.Popen(["socat", f"PTY,link={path},rawer,wait-slave", remote])

    def ask(request, count):
        os.write(port, request)
        heard = b""
        while len(heard) < count and select.select([port], [], [], TIMEOUT)[0]:
            heard += os.read(port, count - len(heard))
        return heard

    try:
        wait_until(path.exists)
        port = os.open(path, os.O_RDWR | os.O_NOCTTY)
        tty.setraw(port)
        # The manual's own start: the bus, the roll call from the highest panel down, and the size.
        roll = ask(b"\x00\xE1\x34\x00\x11\x00", 9)
        assert (roll[0::3], roll[1::3]) == (b"\0\0\0", b"\3\2\1")
        assert ask(b"\x14\x34\x03\x00" + draw(b"Old software"), 3) == COMPLETE
        assert sim.text() == "Old software"
        os.close(port)
        socat.wait(TIMEOUT)
        daemon.wait_for_status(raw_client=None)
    finally:
        socat.kill()
        socat.wait()


def test_every_byte_passes_unchanged_in_both_directions(rig):
    daemon, sim = rig
    with take_turn(daemon) as client:
        received, sent = len(sim.received()), len(sim.sent())
        # The panels ignore a peripheral's command, whatever is in it. A dump has every code.
        request = b"\xF0" + bytes(range(1, 256)) + b"\x00\x3E\x34\x03\x00"
        client.sendall(request)
        dump = receive(client, 2043)
        assert sim.received()[received:] == request
        assert sim.sent()[sent:] == dump
        assert dump[2:-1:8] == bytes(range(1, 256)) and sum(dump) % 256 == 0


def test_http_writes_wait_and_then_replace_what_the_client_drew(rig):
    daemon, sim = rig
    with take_turn(daemon) as client:
        client.sendall(draw(b"Raw"))
        assert receive(client, 3) == COMPLETE
        before = sim.received()
        answer = daemon.curl("/v1/text", "-d", "Patient").json
        assert (answer["state"], answer["reason"]) == ("waiting", "raw client")
        assert daemon.post("/v1/commands", json={"command": "request-id"}).status == 409
        assert (sim.text(), sim.received()) == ("Raw", before)

        gone = daemon.delete("/v1/raw").json["disconnected"]
        assert (gone["address"], gone["bytes_sent"]) == (name(client), len(draw(b"Raw")))
        assert receive_all(client) == b""
    sim.wait_for_lines(["Patient"])


def test_an_idle_client_is_dropped_and_the_pages_return_after_the_hold(start_rig):
    daemon, sim = start_rig(settings={"sign.raw_idle": "1s", "sign.raw_hold": "0.5s"})
    daemon.show("Page")
    with daemon.raw() as client:
        client.sendall(draw(b"Raw"))
        assert receive_all(client) == COMPLETE
    daemon.wait_for_log("Closed raw client .* raw_idle")
    sim.wait_for_lines(["Page"])


def test_a_second_client_waits_its_turn_for_a_bounded_time(start_rig):
    daemon, sim = start_rig()
    with take_turn(daemon) as first, daemon.raw() as second:
        second.sendall(draw(b"Second"))
        wait_until(lambda: [each["address"] for each in lease(daemon)["waiting"]] == [name(second)])
        first.sendall(draw(b"First"))
        assert receive(first, 3) == COMPLETE
        assert sim.text() == "First"

        vanish(first)
        assert receive(second, 3) == COMPLETE
        assert sim.text() == "Second"

        assert daemon.reload("[sign]\nraw_wait = 0.2s")
        with daemon.raw() as third:
            third.sendall(draw(b"Third"))
            assert receive_all(third) == b""
        daemon.wait_for_log("Refused raw client .* raw_wait")
        assert (sim.text(), daemon.status()["raw_client"]) == ("Second", name(second))


def test_a_fast_sender_is_held_to_the_pace_of_the_wire(rig):
    daemon, sim = rig
    with take_turn(daemon) as client:
        client.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
        client.settimeout(0.5)
        with pytest.raises(TimeoutError):
            client.sendall(bytes(1024 * 1024))
        wait_until(lambda: lease(daemon)["holder"]["bytes_sent"] > 1200)
        holder = lease(daemon)["holder"]
        assert holder["bytes_sent"] <= 1250 * (holder["seconds"] + 0.001) + 65
        daemon.delete("/v1/raw")
    daemon.show("After the flood")
    assert sim.text() == "After the flood"


def test_the_daemons_end_of_a_connection_has_keep_alive(daemon):
    with take_turn(daemon) as client:
        ports = [f":{port:04X}" for port in (client.getpeername()[1], client.getsockname()[1])]

        def timer():
            with open("/proc/net/tcp") as table:
                rows = [line.split() for line in table]
            return next(row[5] for row in rows if [row[1][-5:], row[2][-5:]] == ports)

        kind, hundredths = timer().split(":")
        assert int(kind) == 2 and int(hundredths, 16) <= 1500


def test_a_client_cut_off_at_any_byte_leaves_a_working_sign(start_rig):
    daemon, sim = start_rig(panels=3, speed=10)
    sim.allow_breach("cut-command", "effect-while-busy")
    exchange = (
        b"\x04\x08\x00"  # dim
        b"\x21\x01R\x00"
        b"\x31\x21\x07\xFF\x00"  # a scroll of five minutes
        b"\x14\x34\x01\x00"  # one panel
        b"\xE0\x34\x00"  # takes the bus
        b"\x12\x34\x56\x78\x00"  # reboots
    )
    for cut in range(len(exchange) + 1):
        client = take_turn(daemon)
        client.sendall(exchange[:cut])
        wait_until(lambda: lease(daemon)["holder"]["bytes_sent"] == cut)
        vanish(client)
        text = f"Cut after {cut:02} bytes, okay"
        daemon.show(text)
        sign = sim.unit()
        assert sign["lines"][0] == text
        assert (sign["panel_contrast"], sign["busy"], sign["owns_bus"]) == ([0x24] * 3, False, True)


def test_web_clients_are_dropped_before_the_sign_hears_them(rig):
    daemon, sim = rig
    daemon.show("Safe")
    payload = b"\x00" + draw(b"Unsafe")
    url = "{}:{}".format(*daemon.raw_address())
    for scheme in ("http", "https"):
        curl = subprocess.run(
            ["curl", "-q", "-s", "--noproxy", "*", "--data-binary", "@-", f"{scheme}://{url}/"],
            input=payload, timeout=TIMEOUT)
        assert curl.returncode != 0
    for opening in (b"GET /" + b"x" * 3000 + b" HTTP/1.1\r\n", b"PROPFIND * HTTP/1.1\r\n"):
        with daemon.raw() as client:
            client.sendall(opening + payload)
            assert receive_all(client) == b""

    assert b"Unsafe" not in sim.received() and b"HTTP" not in sim.received()
    assert len(daemon.logged("it speaks HTTP")) == 1
    sim.wait_for_lines(["Safe"])


def test_only_allowed_addresses_get_a_turn(start_daemon):
    daemon = start_daemon({"sign.raw_allow": "127.0.0.2"})
    with daemon.raw() as stranger:
        assert receive_all(stranger) == b""
    daemon.wait_for_log("Refused raw client 127.0.0.1:.* raw_allow")
    with socket.create_connection(daemon.raw_address(), TIMEOUT, ("127.0.0.2", 0)) as friend:
        friend.sendall(draw(b"Friend"))
        assert receive(friend, 3) == COMPLETE


def test_each_link_has_a_raw_port_of_its_own_or_none(start_daemon):
    daemon = start_daemon(config="[sign]\n[sign b]\ndevice = sim:b\nraw_listen = 0\n"
                                 "[sign c]\ndevice = sim:c\n")
    assert daemon.get("/v1/signs/c/raw").json["listen"] is None
    with daemon.raw("b") as client:
        client.sendall(draw(b"On b"))
        assert receive(client, 3) == COMPLETE
        daemon.show("On main")
        assert daemon.lines("b")[0].strip() == "On b"
        daemon.stop()
        assert receive_all(client) == b""
