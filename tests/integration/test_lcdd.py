"""`driver = lcdd` against Debian's real LCDd. Its timeouts are tested in tests/unit/drivers."""

import signal
from contextlib import ExitStack

import pytest

from harness.daemon import run_ledsignd, wait_until
from harness.families import change, draw
from harness.lcdd import Lcdd
from harness.mqtt import Broker, Peer, wait_for_mqtt
from harness.network import Server, read_all, relay_to
from harness.reference import Reference
from harness.web import EventStream, assert_problem, decode_picture


@pytest.fixture
def keep():
    with ExitStack() as stack:
        yield stack.enter_context


@pytest.fixture
def connect(keep, start_daemon):
    def start(device, up=True, **keys):
        keys = {"driver": "lcdd", "device": device, "raw_listen": "off", **keys}
        return start_daemon({f"sign.{key}": value for key, value in keys.items()}, wait_for_link=up)
    return start


@pytest.fixture
def start_lcdd(keep, connect, tmp_path):
    def start(size="20x4", keypad=False, **keys):
        lcdd = keep(Lcdd(tmp_path, size, keypad))
        return connect(lcdd.url, **keys), lcdd
    return start


@pytest.mark.parametrize("size, columns, rows", [
    ("16x2", 16, 2), ("20x4", 20, 4), ("8x1", 8, 1), ("40x16", 40, 12)])
def test_the_size_is_lcdds_and_a_write_ends_as_sent(start_lcdd, size, columns, rows):
    daemon, lcdd = start_lcdd(size)
    status = daemon.status()
    assert (status["columns"], status["rows"]) == (columns, rows)
    lines = [chr(ord("a") + row) * columns for row in range(rows)]
    assert draw(daemon, *lines)["state"] == "sent"
    lcdd.wait_for_lines(*lines)
    assert daemon.lines() == lines
    wait_until(lambda: daemon.status()["details"]["visible"])


def test_the_status_is_as_the_reference_says_with_lcdd_and_without(start_lcdd):
    daemon, lcdd = start_lcdd()
    status = Reference(daemon.get("/openapi.json").json).operations["GET /v1/status"]
    assert status.check(daemon.get("/v1/status")).json["details"]["server_version"]
    lcdd.kill()
    daemon.wait_for_status(link="down")
    status.check(daemon.get("/v1/status"))


def test_only_the_rows_that_changed_are_sent(keep, connect, tmp_path):
    lcdd, sent = keep(Lcdd(tmp_path, "8x4")), bytearray()
    relay = keep(Server(relay_to(lcdd.port, alter=lambda chunk: sent.extend(chunk) or chunk)))
    daemon = connect(relay.url)
    draw(daemon, "one", "two", "three", "four")
    sent.clear()
    draw(daemon, "one", "two", "3", "four")
    draw(daemon, "one", "two", "3", "four")
    assert sent.replace(b"noop\n", b"") == b'widget_set ledsignd 3 1 3 "3       "\n'
    lcdd.wait_for_lines("one", "two", "3", "four")


def test_text_stays_text(start_lcdd):
    daemon, lcdd = start_lcdd("24x4")
    printable = bytes(range(0x21, 0x7F)).decode()
    for lines in (
        [printable[start:start + 24] for start in range(0, len(printable), 24)],
        ['" bye "', "} {a} {", r"\n\r\t\"\\", "x" * 23 + "\\"],
        ["-priority hidden", '"' * 24, "\\" * 24, "%s%n"],
    ):
        draw(daemon, *lines)
        lcdd.wait_for_lines(*lines)
    daemon.show('a"\nbye\r\nscreen_del ledsignd')
    lcdd.wait_for_lines('a"', "bye", "screen_del ledsignd")
    assert daemon.recoveries() == {}


@pytest.mark.parametrize("charset, text, bar", [
    ("ascii", "Zazolc e u", "#####"),
    ("hd44780", "Zazolc e ü", "\xff" * 5),
    ("latin1", "Zazólc é ü", "#####"),
])
def test_text_is_spelt_in_what_the_display_has_and_bars_are_whole_cells(
        start_lcdd, charset, text, bar):
    daemon, lcdd = start_lcdd("10x2", charset=charset)
    draw(daemon, "Zażółć é ü", [{"bar": 0.52, "width": 10}])
    lcdd.wait_for_lines(text, bar)


def test_an_hd44780_is_not_sent_the_two_codes_that_are_not_ascii_on_it(start_lcdd):
    daemon, lcdd = start_lcdd("8x1", charset="hd44780")
    [warning] = draw(daemon, "a\\b~c")["warnings"]
    assert '"~" as "?"' in warning
    lcdd.wait_for_lines("a?b?c")


def test_the_advice_names_the_driver_key_when_it_was_left_out(keep, tmp_path):
    done = run_ledsignd("--probe", "--device", keep(Lcdd(tmp_path, "20x4", False)).url)
    assert done.returncode == 1 and "sign.driver" in done.stdout, done


def test_a_ticker_passes_under_a_table_whose_value_stays_live(start_lcdd):
    daemon, lcdd = start_lcdd("10x2")
    long = "abcdefghijklmnop"
    draw(daemon, ["CPU\t", {"value": "v", "missing": "-"}], long,
         columns=["fill", "auto"], overflow="scroll")
    daemon.put("/v1/values/v", "42")
    wait_until(lambda: ["CPU     42", long[-10:]] in lcdd.frames(), what=lcdd.frames)
    assert daemon.recoveries() == {}


def test_mqtt_and_bound_keys_work_it(keep, start_daemon, tmp_path):
    lcdd, broker = keep(Lcdd(tmp_path, keypad=True)), keep(Broker(tmp_path))
    daemon = start_daemon({
        "sign.driver": "lcdd", "sign.device": lcdd.url, "sign.raw_listen": "off",
        "sign.keys": "Down, Enter", "sign.key_next": 0, "sign.key_dismiss": 1,
        "mqtt.broker": broker.address, "mqtt.name": "pi"})
    wait_for_mqtt(daemon, connection="up")
    for name in "a", "b":
        daemon.put(f"/v1/pages/{name}", name.upper())
    daemon.patch("/v1/rotation", json={"current": "a", "paused": True})
    keep(Peer(broker)).publish("ledsignd/pi/main/messages", {"text": "Door", "hold": True})
    for text, key in ("Door", "Enter"), ("A", "Down"):
        lcdd.wait_for_lines(text)
        lcdd.press(key)
    lcdd.wait_for_lines("B")


def test_a_backup_of_an_led_sign_is_restored_on_it(start_lcdd, start_daemon):
    other = start_daemon()
    other.patch("/v1/settings", json={"brightness": 20})
    draw(other, {"text": "Moved", "color": "red"}, effect="scroll-left")
    daemon, lcdd = start_lcdd()
    answer = daemon.put("/v1/backup", json=other.get("/v1/backup").json)
    assert answer.status in (200, 202), answer.text
    lcdd.wait_for_lines("Moved")


def test_the_daemon_blinks_for_it_and_shows_messages(start_lcdd):
    daemon, lcdd = start_lcdd("8x1")
    draw(daemon, ["On ", {"text": "off", "blink": True}])
    for text in "On", "On off", "On":
        lcdd.wait_for_lines(text)
    daemon.post("/v1/messages", json={"text": "Fire", "priority": "critical"})
    lcdd.wait_for_lines("Fire")


def test_power_works_the_backlight(start_lcdd):
    daemon, lcdd = start_lcdd(keypad=True)
    daemon.show("Lit")
    for settings, backlit, lines in [
        ({"power": False}, False, []), ({"power": True}, True, ["Lit"]),
        ({"backlight": False}, False, ["Lit"]),
    ]:
        change(daemon, **settings)
        lcdd.wait_for_lines(*lines)
        wait_until(lambda: lcdd.is_backlit() == backlit)


def test_keys_arrive_as_keypad_events(start_lcdd):
    # LCDd keeps Escape for its menu, and answers our asking for it with "huh?".
    daemon, lcdd = start_lcdd(keypad=True, keys="Escape, Up, F1")
    daemon.show("Press")
    lcdd.wait_for_lines("Press")
    with EventStream(daemon, "/v1/events?kinds=keypad") as events:
        idle = {"keys": 0, "pressed": [], "down": [], "up": []}
        assert events.wait_for("keypad") == idle
        for key, number in ("F1", 2), ("Up", 1):
            lcdd.press("Down")
            lcdd.press(key)
            assert events.wait_for("keypad") == {
                "keys": 1 << number, "pressed": [number], "down": [number], "up": []}
            assert events.wait_for("keypad") == {**idle, "up": [number]}
    assert daemon.recoveries() == {}


def test_another_clients_screen_is_reported_and_ours_comes_back_up_to_date(start_lcdd):
    daemon, lcdd = start_lcdd()
    daemon.show("Ours")
    lcdd.wait_for_lines("Ours")
    with lcdd.other_client("alert", "Theirs"):
        lcdd.wait_for_lines("Theirs")
        wait_until(lambda: not daemon.status()["details"]["visible"])
        assert daemon.recoveries() == {"hidden": 1} and daemon.logged("hidden")
        daemon.show("Newer")
    lcdd.wait_for_lines("Newer")
    wait_until(lambda: daemon.status()["details"]["visible"])


def test_a_screen_that_lcdd_has_lost_is_made_again(keep, connect, tmp_path):
    lcdd, mischief = keep(Lcdd(tmp_path)), []
    relay = relay_to(lcdd.port, alter=lambda chunk: (mischief.pop() if mischief else b"") + chunk)
    daemon = connect(keep(Server(relay)).url)
    draw(daemon, "Kept", "Old")
    mischief.append(b"screen_del ledsignd\n")
    assert draw(daemon, "Kept", "New")["state"] == "sent"
    lcdd.wait_for_lines("Kept", "New")
    assert daemon.recoveries()["rejected"] == 1


def test_an_lcdd_that_rejects_everything_takes_the_link_down(keep, connect, tmp_path):
    lcdd = keep(Lcdd(tmp_path))
    relay = relay_to(lcdd.port, alter=lambda chunk: chunk.replace(b" string", b" strong"))
    daemon = connect(keep(Server(relay)).url, up=False)
    assert "huh? Invalid widget type" in daemon.wait_for_status(cause="rejected")["reason"]


def test_the_display_is_repainted_after_a_restart_even_with_a_new_size(start_lcdd):
    daemon, lcdd = start_lcdd("20x4")
    daemon.show("Back again after a while")
    lcdd.kill()
    daemon.wait_for_status(link="down", cause="refused")
    lcdd.size = "16x2"
    lcdd.start()
    lcdd.wait_for_lines("Back again after", "a while")
    assert daemon.lines() == ["Back again after", "a while         "]


def test_an_lcdd_that_hangs_is_noticed_and_then_repainted(start_lcdd):
    daemon, lcdd = start_lcdd()
    daemon.show("Before")
    lcdd.process.send_signal(signal.SIGSTOP)
    daemon.put("/v1/text", "After")
    assert "stopped answering" in daemon.wait_for_status(cause="no-answer")["reason"]
    lcdd.process.send_signal(signal.SIGCONT)
    lcdd.wait_for_lines("After")


@pytest.mark.parametrize("answer, stays", [
    (b"HTTP/1.1 400 Bad Request\r\nVisit: %d\r\n\r\n", False), (b"SSH-2.0-Example\r\n%d\n", True)])
def test_a_peer_that_is_not_lcdd_is_named_once(keep, connect, answer, stays):
    def serve(connection):
        connection.recv(64)
        connection.sendall(answer % len(server.connections))
        if stays:
            read_all(connection)

    server = keep(Server(serve))
    daemon = connect(server.url, up=False)
    wait_until(lambda: len(server.connections) > (0 if stays else 2))
    status = daemon.wait_for_status(link="down", cause="not-lcdd")
    assert f'it said "{answer.splitlines()[0].decode()}"' in status["reason"]
    assert len(daemon.logged("Link ")) == 1


def test_probe_gives_the_size_and_draws_nothing(keep, tmp_path):
    lcdd = keep(Lcdd(tmp_path, "16x2"))
    with lcdd.other_client("info", "Theirs"):
        lcdd.wait_for_lines("Theirs")
        seen = len(lcdd.frames())
        done = run_ledsignd("--probe", "--driver", "lcdd", "--device", lcdd.url)
        assert done.returncode == 0 and "16 columns by 2 rows" in done.stdout, done
        assert ["", ""] not in lcdd.frames()[seen:]


def test_probe_with_no_device_says_that_it_tried_no_server():
    done = run_ledsignd("--probe", "--driver", "lcdd", "--set", "sign.main.rows=1")
    assert "software sign" in done.stdout and "--device tcp://HOST:PORT" in done.stdout, done
    assert "server answers" not in done.stdout and "baud" not in done.stdout
    assert " by 1 row\n" in done.stdout


@pytest.mark.parametrize("simulated", [False, True])
def test_pictures_and_previews_need_no_software_panel(start_lcdd, connect, simulated):
    daemon = connect("sim", columns=16, rows=2) if simulated else start_lcdd("16x2")[0]
    with EventStream(daemon, "/v1/events?kinds=screen") as events:
        daemon.show("Hi")
        screen = events.wait_for("screen", lambda screen: "Hi" in screen["lines"][0])
    dots = decode_picture(screen["picture"])
    assert (len(dots), len(dots[0])) == (2 * 8, 16 * 5)
    # The left stroke of the H, and the gap beside it.
    assert dots[0][0] == dots[6][0] != dots[0][1] == dots[15][79]
    assert daemon.get("/v1/screen").json["cells"][0][1]["code"] == ord("i")
    assert daemon.get("/v1/screen.png").body.startswith(b"\x89PNG")
    assert len(daemon.get("/v1/font").json["characters"]) == 95

    preview = daemon.post("/v1/preview", json={"text": "Next", "effect": "scroll-left"})
    assert preview.status == 200, preview.text
    pictures = [frame["picture"] for frame in preview.json["frames"]]
    assert len(pictures) > 2 and {picture["columns"] for picture in pictures} == {16}
    assert_problem(daemon.post("/v1/commands", json={"command": "x"}), 400, "no commands")
    assert daemon.get("/v1/raw").json["listen"] is None


@pytest.mark.parametrize("keys, words", [
    (["device=/dev/ttyUSB0"], "the lcdd driver talks to a server"),
    (["raw_listen=9009"], "the lcdd driver has no raw port"),
    (['keys=Up, "x'], "LCDd's names for keys"),
    (["keys=-exclusively"], "LCDd's names for keys"),
    (["keys=" + "A," * 17], "up to 16"),
    (["second.device=sim"], "One LCDd is one sign"),
])
def test_what_cannot_work_is_a_configuration_error(keys, words):
    done = run_ledsignd("--check-config", "--driver", "lcdd",
                        *(word for key in keys for word in ("--set", f"sign.{key}")))
    assert done.returncode == 1 and words in done.stderr, done
