"""Runs Debian's Alertmanager on loopback for a test, and gives it alerts."""

import json
import re
import subprocess
from contextlib import closing, contextmanager
from datetime import datetime, timedelta, timezone
from http.client import HTTPConnection

from harness.daemon import TIMEOUT, free_port, wait_until


class Alertmanager:
    def __init__(self, port):
        self.port = port

    def request(self, method, path, body=None):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=TIMEOUT)
        try:
            connection.request(method, path, body, {"Content-Type": "application/json"})
            return connection.getresponse().status
        except ConnectionError:
            return None
        finally:
            connection.close()

    def tell(self, alerts, firing):
        """Does what Prometheus does."""
        now = datetime.now(timezone.utc)
        times = {"startsAt": (now - timedelta(minutes=1)).isoformat(),
                 "endsAt": (now + timedelta(hours=firing)).isoformat()}
        body = json.dumps([{**alert, **times} for alert in alerts])
        assert self.request("POST", "/api/v2/alerts", body) == 200

    def count_failures(self):
        """How many of its requests it takes to have failed."""
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=TIMEOUT)) as connection:
            connection.request("GET", "/metrics")
            counts = re.findall(r"^alertmanager_notification_requests_failed_total\S* (\d+)$",
                                connection.getresponse().read().decode(), re.M)
        assert counts
        return sum(map(int, counts))

    def silence(self, **labels):
        now = datetime.now(timezone.utc)
        assert self.request("POST", "/api/v2/silences", json.dumps({
            "matchers": [{"name": name, "value": value, "isRegex": False}
                         for name, value in labels.items()],
            "startsAt": now.isoformat(), "endsAt": (now + timedelta(hours=1)).isoformat(),
            "createdBy": "test", "comment": "test"})) == 200


@contextmanager
def run_alertmanager(folder, receiver, repeat_interval="1s", **more):
    """`receiver` is as in its configuration, less the name. `more` are further sections."""
    (folder / "alertmanager.yml").write_text(json.dumps({
        "route": {"receiver": "sign", "group_by": ["alertname"], "group_wait": "0s",
                  "group_interval": "1s", "repeat_interval": repeat_interval},
        "receivers": [{**receiver, "name": "sign"}], **more,
    }))
    peer = Alertmanager(free_port())
    with subprocess.Popen([
        "prometheus-alertmanager", f"--config.file={folder}/alertmanager.yml",
        f"--storage.path={folder}", f"--web.listen-address=127.0.0.1:{peer.port}",
        "--cluster.listen-address=", "--log.level=warn",
    ], stdin=subprocess.DEVNULL) as process:
        try:
            wait_until(lambda: peer.request("GET", "/-/ready") == 200, what="Alertmanager to start")
            yield peer
        finally:
            process.kill()
