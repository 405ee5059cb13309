"""Runs ledsignd for a test, and talks to it as its users do."""

import http.client
import json as jsonlib
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from harness.sim import program

TIMEOUT = 30
SANITIZER_REPORT = re.compile(r"ERROR: \w+Sanitizer|runtime error:|Sanitizer:DEADLYSIGNAL")
# What would make a daemon take the test runner's service manager, or state, for its own.
NOT_INHERITED = (
    "NOTIFY_SOCKET", "WATCHDOG_USEC", "LISTEN_FDS", "STATE_DIRECTORY", "JOURNAL_STREAM",
)


def wait_until(predicate, timeout=TIMEOUT, what="the condition"):
    """Returns the first true result of `predicate`. `what` may be a function, for fresh detail."""
    deadline = time.monotonic() + timeout
    interval = 0.002
    while not (result := predicate()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what() if callable(what) else what}")
        time.sleep(interval)
        interval = min(1.5 * interval, 0.05)
    return result


def free_port():
    """A loopback port that was free a moment ago. Prefer port 0 wherever that will do."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def environment(more=None):
    inherited = {name: value for name, value in os.environ.items() if name not in NOT_INHERITED}
    return {**inherited, **{name: str(value) for name, value in (more or {}).items()}}


def run_ledsignd(*arguments, env=None, wrapper=()):
    """Runs it to its end, as for --check-config. Gives a CompletedProcess with text in it."""
    done = subprocess.run(
        [*wrapper, program("ledsignd"), *map(str, arguments)], env=environment(env),
        stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace", timeout=TIMEOUT,
    )
    assert not SANITIZER_REPORT.search(done.stderr), done.stderr
    return done


@dataclass
class Response:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    @property
    def json(self):
        return jsonlib.loads(self.body)


class Daemon:
    """A running ledsignd, with a state folder of its own and free ports on loopback.

    `settings` are given with --set: {"sign.driver": "edc"}. `config` is the text or bytes of a
    file. `args` are further flags, and `wrapper` a command to run it under. Unless `wait_for_link`
    is false, every sign is up by the time that `start` returns. With `own_ports`, it listens where
    `config` says. Closing it fails the test unless it stops cleanly, with no sanitizer report.
    """

    def __init__(self, settings=None, *, config=None, args=(), env=None, wrapper=(),
                 wait_for_link=True, own_ports=False, state_dir=None, start=True):
        self.folder = Path(tempfile.mkdtemp(prefix="ledsignd-"))
        self.state_dir = Path(state_dir or self.folder / "state")
        self.config_path = self.folder / "ledsignd.conf"
        ports = {"http.listen": "127.0.0.1:0", "sign.raw_listen": "127.0.0.1:0"}
        self.settings = {**({} if own_ports else ports), **(settings or {})}
        self.args = list(args)
        self.env = dict(env or {})
        self.wrapper = list(wrapper)
        self.headers = {}  # sent with every request but curl's, such as a token
        self.process = None
        self.url = None
        self._log_path = self.folder / "log"
        self._log_path.touch()
        self._log_start = 0
        self.write_config(config or "")
        if start:
            try:
                self.start(wait_for_link)
            except BaseException:
                self.kill()
                shutil.rmtree(self.folder)
                raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    # The process

    def command(self):
        words = [*self.wrapper, program("ledsignd"), "--config", self.config_path]
        words += ["--state-dir", self.state_dir]
        for key, value in self.settings.items():
            words += ["--set", f"{key}={value}"]
        return [str(word) for word in words + self.args]

    def spawn(self, stdout=None):
        """Starts the process, and waits for nothing."""
        self._log_start = self._log_path.stat().st_size
        with open(self._log_path, "ab") as log:
            self.process = subprocess.Popen(
                self.command(), env=environment(self.env),
                stdin=subprocess.DEVNULL, stdout=stdout or log, stderr=log,
            )

    def wait_until_listening(self):
        self.url = self.wait_for_log(r"Listening on (\S+)\n").group(1)

    def start(self, wait_for_link=True):
        self.spawn()
        self.wait_until_listening()
        if wait_for_link:
            # The log serves whatever tokens or certificates the daemon has been given.
            self.wait_for_log(r"Link up on")
            if self.url.startswith("http:"):
                self._wait(lambda: self.get("/healthz").status != 503, "every link to come up")

    def stop(self):
        """Stops it as systemd would, and checks that it went cleanly."""
        process, self.process = self.process, None
        process.terminate()
        try:
            process.wait(TIMEOUT)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
            raise AssertionError(f"ledsignd did not stop:\n{self.log()}") from None
        assert process.returncode == 0, f"ledsignd ended with {process.returncode}:\n{self.log()}"

    def kill(self):
        """Ends it as a power cut would."""
        process, self.process = self.process, None
        if process:
            process.kill()
            process.wait()

    @contextmanager
    def paused(self):
        """What is sent meanwhile reaches it all at once, however slow this machine is."""
        self.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, self.process.pid, os.WSTOPPED)
        try:
            yield
        finally:
            self.process.send_signal(signal.SIGCONT)

    def restart(self, wait_for_link=True):
        """Also after `kill`. The state folder stays, and the ports are new."""
        if self.process:
            self.stop()
        self.start(wait_for_link)

    def write_config(self, config):
        self.config_path.write_bytes(config.encode() if isinstance(config, str) else config)

    def reload(self, config=None):
        """Sends SIGHUP, after writing a new file if given one. True if the daemon took it."""
        if config is not None:
            self.write_config(config)
        outcome = r"(?:Reloaded the configuration\. Listening on (\S+)|Could not reload.*)\n"
        before = len(re.findall(outcome, self.log()))
        self.process.send_signal(signal.SIGHUP)
        url = self._wait(lambda: re.findall(outcome, self.log())[before:], "the reload")[0]
        self.url = url or self.url
        return bool(url)

    def close(self):
        if not self.folder.exists():
            return
        try:
            if self.process:
                self.stop()
            everything = self._log_path.read_text(errors="replace")
            assert not SANITIZER_REPORT.search(everything), everything
        finally:
            shutil.rmtree(self.folder)

    # Watching it

    def log(self):
        """What it has logged since it last started."""
        return self._log_path.read_bytes()[self._log_start:].decode(errors="replace")

    def logged(self, words):
        """The lines of the log that have these words."""
        return [line for line in self.log().splitlines() if words in line]

    def log_to_journal(self):
        """Has it take its log for the journal from its next start."""
        status = self._log_path.stat()
        self.env["JOURNAL_STREAM"] = f"{status.st_dev}:{status.st_ino}"

    def _wait(self, predicate, what):
        def while_alive():
            ended = self.process.poll() is not None
            result = predicate()
            assert result or not ended, f"ledsignd has ended:\n{self.log()}"
            return result
        return wait_until(while_alive, what=lambda: f"{what}; the log says:\n{self.log()}")

    def wait_for_log(self, pattern):
        """Waits for a regular expression to match the log, and returns the match."""
        return self._wait(lambda: re.search(pattern, self.log()), repr(pattern))

    def wait_for_status(self, sign=None, **wanted):
        """Waits for these fields in the status, as in `link="down"`, and returns it."""
        def matching():
            status = self.status(sign)
            return status if wanted.items() <= status.items() else None
        return self._wait(matching, f"a status with {wanted}")

    # HTTP

    @property
    def address(self):
        parts = urlsplit(self.url)
        return parts.hostname, parts.port

    @property
    def port(self):
        return self.address[1]

    def request(self, method, path, body=None, *, json=None, headers=None, **query):
        """`body` is text or bytes, sent with no content type. Other keywords are the query."""
        headers = {**self.headers, **(headers or {})}
        if json is not None:
            body = jsonlib.dumps(json)
            headers.setdefault("Content-Type", "application/json")
        if query:
            path += ("&" if "?" in path else "?") + urlencode(query)
        connection = http.client.HTTPConnection(*self.address, timeout=2 * TIMEOUT)
        try:
            body = body.encode() if isinstance(body, str) else body
            connection.request(method, path, body, headers)
            answer = connection.getresponse()
            return Response(answer.status, answer.headers, answer.read())
        finally:
            connection.close()

    def get(self, path, **options):
        return self.request("GET", path, **options)

    def post(self, path, body=None, **options):
        return self.request("POST", path, body, **options)

    def put(self, path, body=None, **options):
        return self.request("PUT", path, body, **options)

    def patch(self, path, body=None, **options):
        return self.request("PATCH", path, body, **options)

    def delete(self, path, **options):
        return self.request("DELETE", path, **options)

    def curl(self, path, *arguments, stdin=b""):
        """The real curl: `daemon.curl("/v1/text", "-d", "Hello")`."""
        with tempfile.NamedTemporaryFile(dir=self.folder) as head:
            done = subprocess.run(
                ["curl", "-q", "-sS", "--noproxy", "*", "--globoff", "-D", head.name,
                 *map(str, arguments), self.url + path],
                input=stdin, capture_output=True, timeout=2 * TIMEOUT,
            )
            assert done.returncode == 0, f"curl failed: {done.stderr}\n{self.log()}"
            while True:
                status = int(head.readline().split()[1])
                headers = http.client.parse_headers(head)
                if status != http.HTTPStatus.CONTINUE:
                    return Response(status, headers, done.stdout)

    @staticmethod
    def prefix(sign=None):
        return f"/v1/signs/{sign}" if sign else "/v1"

    def status(self, sign=None):
        return self.get(self.prefix(sign) + "/status").json

    def recoveries(self, sign=None):
        """How often each kind of fault has been met, by its cause."""
        return self.status(sign)["counters"]["recoveries"]

    def lines(self, sign=None):
        """The daemon's own preview. To know what the sign really shows, ask the Sim."""
        return self.get(self.prefix(sign) + "/screen.txt").text.splitlines()

    def show(self, text, sign=None, **query):
        """Writes the main page, waits until it is on the sign, and returns the answer."""
        answer = self.put(self.prefix(sign) + "/text", text, headers={"Content-Type": "text/plain"},
                          **{"wait": "shown", "timeout": TIMEOUT, **query})
        assert answer.status == 200 and answer.json["state"] in ("shown", "sent"), answer.text
        return answer.json

    # Raw TCP

    def raw_address(self, sign=None):
        parts = urlsplit("//" + self.get(self.prefix(sign) + "/raw").json["listen"])
        return parts.hostname, parts.port

    def raw(self, sign=None):
        """A socket that is connected to the raw port."""
        connection = socket.create_connection(self.raw_address(sign), timeout=TIMEOUT)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return connection
