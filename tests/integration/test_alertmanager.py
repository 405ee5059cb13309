"""Debian's Alertmanager, pointed at the daemon with one URL and the token."""

import pytest

from harness.alertmanager import run_alertmanager
from harness.daemon import wait_until
from harness.metrics import Scrape

HOOK = "/v1/hooks/alertmanager"
TOKEN = "a-token-for-alertmanager"


def webhook(url):
    return {"webhook_configs": [
        {"url": url, "http_config": {"authorization": {"credentials": TOKEN}}}]}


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

    with run_alertmanager(tmp_path, webhook(f"{daemon.url}{HOOK}?ttl=1h")) as alertmanager:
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


@pytest.mark.parametrize("muted_by", ["inhibition", "silence"])
def test_a_muted_alert_goes_when_its_group_is_resolved(daemon, tmp_path, muted_by):
    def shown(*texts):
        wait_until(lambda: {each["text"] for each in daemon.get("/v1/messages").json} == {*texts},
                   what=lambda: f"{texts} in {daemon.get('/v1/messages').text}")

    low, full = ({"labels": {"alertname": "Disk", "severity": severity, "instance": "nas"},
                  "annotations": {"summary": summary}}
                 for severity, summary in [("warning", "Low"), ("critical", "Full")])
    # As kube-prometheus has it: a critical alert mutes the warning of the same name.
    rules = [{"source_matchers": ["severity = critical"], "equal": ["alertname"],
              "target_matchers": ["severity = warning"]}] if muted_by == "inhibition" else []
    with run_alertmanager(tmp_path, webhook(daemon.url + HOOK), "1h",
                          inhibit_rules=rules) as alertmanager:
        alertmanager.tell([low], firing=True)
        shown("Disk\nnas\nLow")
        if muted_by == "silence":
            alertmanager.silence(severity="warning")
        alertmanager.tell([full], firing=True)
        shown("Disk\nnas\nFull")
        alertmanager.tell([low, full], firing=False)
        shown()
