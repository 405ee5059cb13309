"""The daemon under a service manager: notification, reload, sockets, the log and stopping."""

import signal
import socket
import tempfile
import time

import pytest

from harness.daemon import TIMEOUT, Daemon, free_port, run_ledsignd, wait_until

TOKEN = "full-0123456789abcdef"
READ_TOKEN = "read-0123456789abcdef"


class Manager:
    """The service manager's end of NOTIFY_SOCKET."""

    def __init__(self, path):
        self.env = {"NOTIFY_SOCKET": path}
        self.socket = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.socket.bind(path)
        self.socket.settimeout(TIMEOUT)

    def wait_for(self, key, words=""):
        """The next message in which a key has these words."""
        while True:
            lines = self.socket.recv(4096).decode().splitlines()
            message = dict(line.split("=", 1) for line in lines)
            if key in message and words in message[key]:
                return message


@pytest.fixture
def manager():
    with tempfile.TemporaryDirectory() as folder:
        manager = Manager(f"{folder}/notify")
        with manager.socket:
            yield manager


@pytest.fixture
def taken_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server.getsockname()[1]


def accepts(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


# Notification

def test_it_is_ready_with_no_sign_and_its_status_follows_the_link(manager, start_sim, tmp_path):
    path = tmp_path / "ttyUSB0"
    with Daemon({"sign.device": path}, env=manager.env, start=False) as daemon:
        daemon.spawn()
        manager.wait_for("READY", "1")
        assert daemon.logged("Listening on"), "ready means listening"
        manager.wait_for("STATUS", f"Sign main is down: There is no such device as {path}")
        sim = start_sim(link=path)
        manager.wait_for("STATUS", f"Sign main is up on {path}")
        sim.unplug()
        manager.wait_for("STATUS", "Sign main is down")
        daemon.stop()
        manager.wait_for("STOPPING", "1")


def test_the_watchdog_is_fed_while_the_sign_is_missing(manager, start_daemon, tmp_path):
    daemon = start_daemon({"sign.device": tmp_path / "absent"}, wait_for_link=False,
                          env={**manager.env, "WATCHDOG_USEC": 200_000})
    for _ in range(4):
        manager.wait_for("WATCHDOG", "1")
    # A manager that no longer reads must not be left with a full queue.
    manager.socket.close()
    assert daemon.status()["link"] == "down"


def test_a_reload_ends_in_ready_whether_or_not_the_file_is_good(manager, start_daemon):
    daemon = start_daemon(env=manager.env)
    manager.wait_for("STATUS", "is up")
    for config, is_good in [("[sign]\nbod = 1", False), ("[sign]\nraw_idle = 5", True)]:
        before = time.monotonic()
        assert daemon.reload(config) == is_good
        began = int(manager.wait_for("RELOADING", "1")["MONOTONIC_USEC"]) / 1e6
        assert before <= began <= time.monotonic()
        status = manager.wait_for("READY", "1")["STATUS"]
        assert ("ledsignd.conf:2" in status) == (not is_good)


# Reloading

def test_a_reload_adds_and_removes_signs_and_leaves_the_others_alone(start_sim, start_daemon):
    first, second = start_sim(panels=3), start_sim(panels=1)
    alone = f"[sign]\ndevice = {first.path}\n"
    both = f"{alone}[sign hall]\ndevice = {second.path}\n"
    daemon = start_daemon(config=alone)
    daemon.show("Steady")
    addresses = daemon.url, daemon.raw_address()

    assert daemon.reload(both)
    daemon.show("Hall", sign="hall")
    assert daemon.reload(alone)
    assert daemon.get("/v1/signs/hall/status").status == 404
    second.fault("reboot")
    assert daemon.reload(both)
    second.wait_for_lines(["Hall"])

    assert (daemon.url, daemon.raw_address()) == addresses
    assert first.text() == "Steady" and len(daemon.logged(f"Link up on {first.path}")) == 1


def test_a_reload_reopens_a_port_whose_keys_have_changed(start_sim, start_daemon):
    sim = start_sim(panels=3)
    daemon = start_daemon({"sign.device": sim.path})
    daemon.show("Laid out again")
    with daemon.raw():
        wait_until(lambda: daemon.status()["raw_client"])
        assert daemon.reload("[sign]\npanels = 1")
        sim.wait_for(lambda: [line[:8] for line in sim.lines()[:2]] == ["Laid out", "again   "])
    assert not daemon.logged("Link down")


def test_a_refused_reload_changes_nothing(start_daemon, taken_port):
    http, raw = free_port(), free_port()
    daemon = start_daemon(own_ports=True,
                          config=f"[http]\nlisten = {http}\n[sign]\nraw_listen = {raw}\n")
    daemon.show("Still here")
    for config, words in [
        ("[http]\nlisten = 0\n[sign]\nraw_listen = 0\npanels = 4", "ledsignd.conf:5"),
        ("[http]\nlisten = 0\ntoken_file = absent\n[sign]\nraw_listen = 0\npanels = 1",
         "http.token_file"),
        (f"[http]\nlisten = {taken_port}\n[sign]\nraw_listen = 0\npanels = 1", "Could not listen"),
        (f"[http]\nlisten = 0\n[sign]\nraw_listen = {taken_port}\npanels = 1", "Could not listen"),
    ]:
        assert not daemon.reload(config)
        assert words in daemon.logged("kept the old configuration")[-1]
        assert daemon.lines()[0] == "Still here".ljust(24)
        assert (daemon.port, daemon.raw_address()[1]) == (http, raw) and accepts(raw)

    assert daemon.reload("[http]\nlisten = 0\n[sign]\nraw_listen = off")
    assert daemon.port != http and daemon.get("/v1/raw").json["listen"] is None


def test_a_configuration_from_a_pipe_is_kept_through_a_reload(start_daemon):
    """Read again, a pipe is empty, which would mean every default: no token, and no real sign."""
    piped = ["bash", "-c", 'exec "$@" --config <(printf "[sign]\\npanels = 1")', "bash"]
    daemon = start_daemon(wrapper=piped)
    rows = len(daemon.lines())
    assert not daemon.reload()
    assert "pipe" in daemon.logged("kept the old configuration")[-1]
    assert len(daemon.lines()) == rows


# Sockets

def activated(**ports):
    words = ["systemd-socket-activate", "--fdname=" + ":".join(ports)]
    words += ["--setenv=ASAN_OPTIONS", "--setenv=UBSAN_OPTIONS"]
    return words + [f"--listen=127.0.0.1:{port}" for port in ports.values()]


def test_the_request_that_activates_it_is_answered(taken_port):
    http, raw = free_port(), free_port()
    # The sockets that it is given take the place of the configured ones.
    settings = {"http.listen": f"127.0.0.1:{taken_port}", "sign.raw_listen": "off"}
    with Daemon(settings, wrapper=activated(raw=raw, http=http), start=False) as daemon:
        daemon.spawn()
        daemon.wait_for_log(f"Listening on 127.0.0.1:{http} as")
        daemon.url = f"http://127.0.0.1:{http}"
        daemon.show("Activated")
        assert daemon.reload("[log]\nlevel = debug")
        assert (daemon.port, daemon.raw_address()[1]) == (http, raw)
        with daemon.raw() as client:
            client.sendall(b"\x33\x04\x00")
            assert client.recv(1) + client.recv(1) == b"\x00\x13"


def test_a_socket_of_unknown_purpose_is_a_failure():
    port = free_port()
    with Daemon(wrapper=activated(web=port), start=False) as daemon:
        daemon.spawn()
        wait_until(lambda: accepts(port))
        assert daemon.process.wait(TIMEOUT) == 1
        daemon.kill()
        assert "FileDescriptorName=http" in daemon.log()


@pytest.mark.parametrize("flag", ["--listen", "--raw-listen"])
def test_a_port_that_is_taken_is_a_failure_said_plainly(flag, taken_port, manager, tmp_path):
    done = run_ledsignd("--listen", 0, "--raw-listen", 0, flag, taken_port,
                        "--state-dir", tmp_path, env=manager.env)
    assert done.returncode == 1
    last = done.stderr.splitlines()[-1]
    assert last.startswith(f"Could not listen on 127.0.0.1:{taken_port}: Address already in use")
    assert flag in last
    manager.socket.setblocking(False)
    with pytest.raises(BlockingIOError):
        manager.wait_for("READY")


# Stopping

@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_it_stops_cleanly_among_its_clients_and_leaves_the_text_up(rig, number):
    daemon, sim = rig
    daemon.show("Not the last")
    daemon.show("Last words")
    with daemon.raw(), socket.create_connection(daemon.address, TIMEOUT) as events:
        events.sendall(b"GET /v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert events.recv(12) == b"HTTP/1.1 200"
        wait_until(lambda: daemon.status()["raw_client"])
        daemon.process.send_signal(number)
        assert daemon.process.wait(TIMEOUT) == 0
    daemon.kill()
    assert sim.text() == "Last words"
    assert "Last words" in (daemon.state_dir / "state.json").read_text()


# The log

def test_the_journal_gets_priorities_and_no_line_for_a_request(tmp_path):
    with Daemon({"sign.device": tmp_path / "absent"}, start=False) as daemon:
        daemon.log_to_journal()
        daemon.start(wait_for_link=False)
        daemon.wait_for_log("(?m)^<4>Link down")
        before = daemon.log()
        daemon.post("/v1/text", "Hello")
        daemon.get("/v1/nothing")
        assert daemon.log() == before and "<6>Listening on" in before
        daemon.reload("nonsense")
        assert daemon.log().splitlines()[-1].startswith("<3>Could not reload")


def test_a_log_that_is_not_the_journal_is_plain(start_daemon):
    daemon = start_daemon(env={"JOURNAL_STREAM": "1:1"})
    assert daemon.logged("Listening on") == [f"Listening on {daemon.url}"]


def test_no_token_reaches_the_log_even_at_debug(start_daemon, tmp_path):
    (tmp_path / "full").write_text(TOKEN + "\n")
    (tmp_path / "read").write_text(READ_TOKEN + "\n")
    daemon = start_daemon({"http.token_file": tmp_path / "full", "log.level": "debug",
                           "http.read_token_file": tmp_path / "read"})
    bearer = {"Authorization": f"Bearer {TOKEN}"}
    assert daemon.post("/v1/text", "Hello", headers=bearer).status == 202
    assert daemon.curl("/v1/status", "-u", f"me:{TOKEN}").status == 200
    assert daemon.get("/v1/status", token=READ_TOKEN).status == 200
    assert daemon.post("/v1/text", "Hello", token=READ_TOKEN).status == 403
    assert daemon.get("/v1/status", token=TOKEN + "x").status == 401
    for mistake in (f"[http]\ntoken = {TOKEN}", TOKEN):
        assert not daemon.reload(mistake)
    daemon.stop()
    assert "0123456789abcdef" not in daemon.log()
