"""Logging in to the broker, TLS, and brokers that are missing, silent or slow."""

import os
import signal
import socket
import ssl
import subprocess
from pathlib import Path

import pytest

from harness.daemon import TIMEOUT, free_port, run_ledsignd, wait_until
from harness.mqtt import Broker, Peer, wait_for_mqtt, wait_for_text

PASSWORD = " sésame #1"


@pytest.fixture(scope="module")
def pem(tmp_path_factory):
    """A folder of NAME.crt and NAME.key. `ca` has signed the rest, except `stranger`."""
    folder = tmp_path_factory.mktemp("pem")

    def make(name, *options):
        subprocess.run(
            [
                "openssl",
                "req",
                "-x509",
                "-newkey",
                "ec",
                "-pkeyopt",
                "ec_paramgen_curve:P-256",
                "-nodes",
                "-subj",
                f"/CN={name}",
                "-keyout",
                f"{name}.key",
                "-out",
                f"{name}.crt",
                *options,
            ],
            cwd=folder,
            check=True,
            capture_output=True,
        )

    make("ca")
    make("stranger")
    for name, known_as in [
        ("named", "DNS:localhost"),
        ("numbered", "IP:127.0.0.1"),
        ("client", "DNS:sign"),
    ]:
        make(name, "-CA", "ca.crt", "-CAkey", "ca.key", "-addext", f"subjectAltName={known_as}")
    return folder


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(TIMEOUT)
        yield server


def tls_broker(folder, pem, name, *options):
    return Broker(
        folder,
        "allow_anonymous true",
        f"cafile {pem}/ca.crt",
        f"certfile {pem}/{name}.crt",
        f"keyfile {pem}/{name}.key",
        *options,
    )


def section(broker, **keys):
    keys = {"broker": broker, "name": "pi", **keys}
    return "[mqtt]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())


def try_with(daemon, broker, cause, **keys):
    """Reloads, and waits for the attempt to end with this cause, or with None to succeed."""
    assert daemon.reload(section(broker, **keys)), daemon.log()
    return wait_for_mqtt(daemon, **({"cause": cause} if cause else {"connection": "up"}))


def test_the_password_is_read_again_on_a_reload_and_never_shown(tmp_path, start_daemon):
    subprocess.run(
        ["mosquitto_passwd", "-c", "-b", tmp_path / "users", "sign", PASSWORD], check=True
    )
    secret = tmp_path / "secret"
    login = {"username": "sign", "password_file": secret}
    daemon = start_daemon({"log.level": "debug"})
    with Broker(tmp_path, f"password_file {tmp_path}/users") as broker:
        try_with(daemon, broker.address, "not-allowed")
        secret.write_bytes(f"\ufeff{PASSWORD}\r\n".encode())
        try_with(daemon, broker.address, None, **login)
        secret.write_text("sésame, but wrong\n")
        assert "password_file" in try_with(daemon, broker.address, "not-allowed", **login)["advice"]
    checked = run_ledsignd("--config", daemon.config_path, "--check-config")
    assert checked.returncode == 0 and broker.address in checked.stdout
    assert (
        "sésame"
        not in daemon.log() + daemon.get("/v1/status").text + checked.stdout + checked.stderr
    )


def test_a_file_that_is_no_good_is_refused_by_its_key(tmp_path, pem):
    (tmp_path / "empty").touch()
    (tmp_path / "two").write_text("sésame\nmore\n")
    for keys, words in [
        ({"username": "a", "password_file": "none"}, ["mqtt.password_file", "No such file"]),
        ({"username": "a", "password_file": "empty"}, ["mqtt.password_file", "one line"]),
        ({"username": "a", "password_file": "two"}, ["mqtt.password_file", "one line"]),
        ({"tls_ca_file": "two"}, ["mqtt.tls_ca_file", "PEM"]),
        (
            {"tls_cert_file": pem / "client.crt", "tls_key_file": pem / "ca.key"},
            ["mqtt.tls_key_file", "own key"],
        ),
    ]:
        (tmp_path / "conf").write_text(section("mqtts://localhost", **keys))
        done = run_ledsignd("--config", tmp_path / "conf", "--check-config")
        assert done.returncode == 1 and all(word in done.stderr for word in words), done.stderr
        assert "sésame" not in done.stderr


def test_tls_checks_the_authority_and_the_configured_name(tmp_path, pem, daemon):
    trust = {"tls_ca_file": pem / "ca.crt"}
    with tls_broker(tmp_path, pem, "named") as named, tls_broker(
        tmp_path, pem, "numbered"
    ) as numbered:
        by_name = f"mqtts://localhost:{named.port}"
        assert try_with(daemon, by_name, None, **trust)["tls"] is True
        assert (
            "mismatch"
            in try_with(daemon, f"mqtts://{named.address}", "untrusted", **trust)["reason"]
        )
        try_with(daemon, by_name, "untrusted", tls_ca_file=pem / "stranger.crt")
        try_with(daemon, by_name, "untrusted")
        try_with(daemon, f"mqtts://{numbered.address}", None, **trust)
        # The certificate is right for the address that is dialled, but not for the name.
        wrong = try_with(daemon, f"mqtts://localhost:{numbered.port}", "untrusted", **trust)
        assert "hostname mismatch" in wrong["reason"]
        assert "mqtts://" in try_with(daemon, named.address, "hung-up")["advice"]


def test_commands_arrive_over_tls_with_a_client_certificate(tmp_path, pem, daemon):
    plain = Broker(tmp_path)
    keys = {"tls_ca_file": pem / "ca.crt"}
    with tls_broker(
        tmp_path, pem, "named", "require_certificate true", f"listener {plain.port} 127.0.0.1"
    ) as broker:
        address = f"mqtts://localhost:{broker.port}"
        try_with(daemon, f"mqtts://{plain.address}", "tls-failed", **keys)
        assert "tls_cert_file" in try_with(daemon, address, "tls-failed", **keys)["advice"]
        try_with(
            daemon,
            address,
            None,
            **keys,
            tls_cert_file=pem / "client.crt",
            tls_key_file=pem / "client.key",
        )
        assert daemon.reload()
        with Peer(plain) as peer:
            peer.publish("ledsignd/pi/main/text", '{"text": "Private"' + " " * 40000 + "}")
            wait_for_text(daemon, "Private")
            peer.wait_for("ledsignd/pi/main/state", pages=1)
        assert daemon.log().count("MQTT up") == 1
        broker.stop()
        wait_for_mqtt(daemon, cause="unreachable")
        broker.start()
        wait_for_mqtt(daemon, connection="up")


def wait_until_asleep(daemon):
    stat = Path(f"/proc/{daemon.process.pid}/stat")
    wait_until(lambda: stat.read_text().split()[2] == "S", what="the daemon to sleep, not spin")


def test_tls_waits_for_a_distant_broker_and_asks_for_it_by_name(pem, listener, start_daemon):
    names = []
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem / "named.crt", pem / "named.key")
    context.sni_callback = lambda connection, name, context: names.append(name)
    port = listener.getsockname()[1]

    # Loopback connects at once, unlike a network, unless the listener's queue is full.
    listener.listen(0)
    with socket.create_connection(listener.getsockname()):
        keys = {"tls_ca_file": pem / "ca.crt", "timeout": "1h"}
        daemon = start_daemon(config=section(f"mqtts://localhost:{port}", **keys))
        syn_sent = f":{port:04X} 02 "
        wait_until(lambda: syn_sent in Path("/proc/net/tcp").read_text())
        daemon.show("Dialling")
        listener.accept()[0].close()

    connection = listener.accept()[0]
    connection.settimeout(TIMEOUT)
    assert connection.recv(1, socket.MSG_PEEK)
    wait_until_asleep(daemon)
    with context.wrap_socket(connection, server_side=True) as secure:
        assert b"MQTT" in secure.recv(1024)
    assert names == ["localhost"]


@pytest.mark.parametrize("scheme", ["mqtt", "mqtts"])
def test_a_missing_or_silent_broker_does_not_hold_up_the_sign(scheme, listener, start_daemon):
    daemon = start_daemon(config=section(f"{scheme}://127.0.0.1:{free_port()}"))
    assert "refused" in wait_for_mqtt(daemon, cause="unreachable")["reason"]
    daemon.show("No broker")
    assert daemon.get("/healthz").status == 200

    silent = f"{scheme}://127.0.0.1:{listener.getsockname()[1]}"
    assert daemon.reload(section(silent, timeout="1h"))
    with listener.accept()[0] as connection:
        assert connection.recv(1)
        daemon.show("No answer")
        assert daemon.status()["mqtt"]["cause"] == "connecting"
        wait_until_asleep(daemon)

        try_with(daemon, silent, "no-answer", timeout="100ms")
        with listener.accept()[0], listener.accept()[0], listener.accept()[0]:
            assert daemon.log().count("does not answer") == 1


def test_a_name_that_cannot_be_looked_up_is_said_so(daemon):
    # An empty label fails without a query, so nothing leaves the machine.
    assert "mqtt.broker" in try_with(daemon, "no..host", "unknown-host")["advice"]


def test_a_broker_that_stops_answering_is_given_up_and_found_again(tmp_path, start_daemon):
    with Broker(tmp_path) as broker:
        daemon = start_daemon(config=section(broker.address, keepalive="5s"))
        wait_for_mqtt(daemon, connection="up")
        os.kill(broker.process.pid, signal.SIGSTOP)
        daemon.show("Frozen")
        wait_for_mqtt(daemon, cause="no-answer")
        os.kill(broker.process.pid, signal.SIGCONT)
        wait_for_mqtt(daemon, connection="up")


def publish_packet(topic, payload):
    """MQTT 3.1.1, section 3.3, with a remaining length of two bytes."""
    body = len(topic).to_bytes(2, "big") + topic + payload
    assert 128 <= len(body) < 128 * 128
    return bytes([0x30, len(body) % 128 | 0x80, len(body) // 128]) + body


def test_a_broker_that_never_reads_costs_events_and_not_memory(listener, start_daemon):
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    daemon = start_daemon(config=section(f"127.0.0.1:{listener.getsockname()[1]}", keepalive="1h"))
    with listener.accept()[0] as connection:
        connection.settimeout(TIMEOUT)
        connection.recv(1024)
        connection.sendall(bytes([0x20, 2, 0, 0]))  # CONNACK
        assert connection.recv(1024)[0] == 0x82  # SUBSCRIBE
        connection.sendall(bytes([0x90, 4, 0, 1, 1, 0x80]))  # SUBACK, refusing the second
        wait_for_mqtt(daemon, connection="up")
        daemon.wait_for_log("refused a subscription to homeassistant/status")

        def overflow():
            connection.sendall(100 * publish_packet(b"ledsignd/pi/main/" + b"x" * 500, b"?"))
            return daemon.status()["mqtt"]["dropped"]

        wait_until(overflow)
        daemon.show("Still here")
        assert daemon.status()["mqtt"]["connection"] == "up"
