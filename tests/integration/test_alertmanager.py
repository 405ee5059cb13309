"""Debian's Alertmanager, pointed at the daemon with one URL and the token."""

import json
import subprocess
from contextlib import contextmanager
from datetime import datetime, timedelta, timezone
from http.client import HTTPConnection

from harness.daemon import TIMEOUT, free_port, wait_until
from harness.metrics import Scrape

HOOK = "/v1/hooks/alertmanager"
TOKEN = "a-token-for-alertmanager"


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


@contextmanager
def run_alertmanager(folder, url):
    webhook = {"url": url, "http_config": {"authorization": {"credentials": TOKEN}}}
    (folder / "alertmanager.yml").write_text(json.dumps({
        "route": {"receiver": "sign", "group_by": ["alertname"], "group_wait": "0s",
                  "group_interval": "1s", "repeat_interval": "1s"},
        "receivers": [{"name": "sign", "webhook_configs": [webhook]}],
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


def test_alerts_fire_repeat_storm_and_resolve(start_rig, tmp_path):
    (tmp_path / "token").write_text(TOKEN)
    daemon, sim = start_rig(panels=3, settings={"http.token_file": tmp_path / "token"})
    daemon.headers["Authorization"] = f"Bearer {TOKEN}"
    daemon.show("All quiet")

    def accepted():
        return Scrape(daemon).value("ledsignd_requests_total", route=HOOK, status="202")

    pump = {"labels": {"alertname": "PumpStopped", "severity": "critical"},
            "annotations": {"summary": "No flow in loop 2"}}
    hosts = [{"labels": {"alertname": "HostDown", "severity": "warning", "instance": f"node{i}"}}
             for i in range(300)]

    with run_alertmanager(tmp_path, f"{daemon.url}{HOOK}?ttl=1h") as alertmanager:
        alertmanager.tell([pump], firing=True)
        sim.wait_for_lines(["PumpStopped", "No flow in loop 2"])
        assert sim.screen()["colors"][0][0] == "red"

        wait_until(lambda: accepted() >= 2, what="a repeat")
        [message] = daemon.get("/v1/messages").json
        assert (message["priority"], message["hold"]) == ("critical", True)

        alertmanager.tell(hosts, firing=True)
        sim.wait_for_text("301 alerts, 1 critical")

        alertmanager.tell([pump, *hosts], firing=False)
        sim.wait_for_lines(["All quiet"])
        assert daemon.get("/v1/messages").json == []
