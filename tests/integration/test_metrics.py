"""/metrics: Prometheus' checker accepts its format, and its figures match what the sign saw."""

import subprocess

import pytest

from harness.daemon import wait_until
from harness.metrics import Scrape

THREE_SIGNS_ON_TWO_LINKS = """
[sign]
device = sim
[sign left]
device = {wall}
driver = walldisplay
model = WD1x24
address = A
[sign right]
device = {wall}
driver = walldisplay
model = WD1x24
address = B
"""


def test_promtool_accepts_several_signs_and_links(start_daemon, start_sim, tmp_path):
    wall = start_sim(model="walldisplay", display=["A:WD1x24", "B:WD1x24"],
                     link=tmp_path / 'a"b\\c')
    daemon = start_daemon(config=THREE_SIGNS_ON_TWO_LINKS.format(wall=wall.path))
    daemon.show("Hello", sign="right")
    scrape = Scrape(daemon)

    checked = subprocess.run(["promtool", "check", "metrics"], input=scrape.text, text=True,
                             capture_output=True, timeout=60)
    assert (checked.returncode, checked.stdout + checked.stderr) == (0, "")
    assert daemon.get("/metrics").headers["Content-Type"].startswith("text/plain; version=0.0.4")
    names = [(name, tuple(labels.items())) for name, labels, _ in scrape.samples]
    assert len(names) == len(set(names))
    assert scrape.series("ledsignd_link_up") == [({"link": "main"}, 1), ({"link": "left"}, 1)]
    [(labels, _)] = scrape.series("ledsignd_sign_info", sign="right", link="left")
    assert labels["driver"] == "walldisplay"
    assert labels["device"].endswith(r'a\"b\\c')
    assert scrape.value("ledsignd_writes_total", sign="right", state="sent") == 1
    assert scrape.value("ledsignd_writes_total") == 1

    assert daemon.reload("")
    assert [labels["sign"] for labels, _ in Scrape(daemon).series("ledsignd_pages")] == ["main"]


def test_the_wire_is_counted_as_the_sign_saw_it(rig):
    daemon, sim = rig
    text = "Twenty-four characters!!"
    daemon.show(text)

    def agreeing():
        scrape = Scrape(daemon)
        counted = [scrape.value(f"ledsignd_wire_{way}_bytes_total") for way in ("sent", "received")]
        return counted == [len(sim.received()), len(sim.sent())] and scrape
    scrape = wait_until(agreeing, what="the counts to agree")

    sent = scrape.value("ledsignd_wire_sent_bytes_total")
    assert scrape.value("ledsignd_wire_busy_seconds_total") == pytest.approx(sent / 1250, rel=0.01)
    assert 0 < scrape.value("ledsignd_wire_load_ratio") <= sent / 1250 / 10 * 1.01

    # The write cannot have been quicker than its text on the wire.
    delay = scrape.value("ledsignd_delivery_delay_seconds_sum")
    assert delay >= len(text) / 1250
    assert scrape.value("ledsignd_delivery_delay_seconds_count") == 1
    for labels, count in scrape.series("ledsignd_delivery_delay_seconds_bucket"):
        assert count == (delay <= float(labels["le"]))


def test_an_unplugged_sign_is_down_and_counted_by_its_cause(rig):
    daemon, sim = rig
    before = Scrape(daemon).value("ledsignd_recoveries_total")
    sim.unplug()
    daemon.wait_for_status(link="down")
    daemon.post("/v1/queue", json={"steps": [{"text": "a"}, {"text": "b"}, {"text": "c"}]})
    scrape = Scrape(daemon)
    assert scrape.series("ledsignd_link_up") == [({"link": "main"}, 0)]
    assert scrape.value("ledsignd_queue_depth") == 3
    assert scrape.value("ledsignd_recoveries_total") > before
    causes = {labels["cause"]: n for labels, n in scrape.series("ledsignd_recoveries_total")}
    assert causes == daemon.status()["counters"]["recoveries"]

    daemon.delete("/v1/queue")
    sim.replug()
    wait_until(lambda: Scrape(daemon).value("ledsignd_link_up") == 1)
    assert Scrape(daemon).value("ledsignd_writes_total", state="cancelled") == 1


def test_requests_are_counted_by_route_and_no_client_can_add_a_label(daemon):
    for i in range(5):
        daemon.put(f"/v1/pages/secret{i}", "text")
        daemon.get(f"/secret{i}")
        daemon.request(f"SECRET{i}", "/v1/text")
        daemon.get(f"/v1/signs/secret{i}/status")
    daemon.put("/v1/signs/main/pages/secret", json={"colr": "red"})

    scrape = Scrape(daemon)
    assert "secret" not in scrape.text.lower()
    for count, labels in [
        (5, {"method": "PUT", "route": "/v1/pages/{name}", "status": "202"}),
        (1, {"method": "PUT", "route": "/v1/pages/{name}", "status": "400"}),
        (5, {"method": "GET", "route": "/v1/status", "status": "404"}),
        (5, {"method": "any", "route": "unmatched", "status": "404"}),
        (5, {"method": "any", "route": "unmatched", "status": "405"}),
    ]:
        assert scrape.series("ledsignd_requests_total", **labels) == [(labels, count)]
    assert scrape.value("ledsignd_pages") == 5
