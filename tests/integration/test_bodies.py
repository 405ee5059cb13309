"""Request bodies in the forms that people and tools send, using the real curl."""

import json

import pytest

from harness.daemon import Daemon
from harness.sim import Sim
from harness.web import assert_problem

USER_CHARACTERS = range(0xE000, 0xE100)
TWO_LINES = "Bébé 19°C\r\nNoël\r\n"
JSON, TEXT = "application/json", "text/plain"


@pytest.fixture(scope="module")
def shared():
    with Sim(panels=3, no_pacing=True) as sim, Daemon({"sign.device": sim.path}) as daemon:
        yield daemon, sim


@pytest.fixture
def sign(shared):
    """One daemon and panel for all, which shows "before" at the start of each test."""
    daemon, sim = shared
    for message in daemon.get("/v1/messages").json:
        daemon.delete(f"/v1/messages/{message['id']}")
    daemon.delete("/v1/queue")
    daemon.show("before")
    return daemon, sim


@pytest.fixture(params=["/v1/text", "/v1/messages"])
def route(request):
    return request.param


@pytest.fixture(params=[False, True], ids=["untyped", "typed"])
def send(request, sign, route):
    """Sends bytes with curl's default content type, or with their own."""
    def send_bytes(body, content_type=TEXT):
        typed = ["-H", f"Content-Type: {content_type}"] if request.param else []
        return sign[0].curl(route + "?wait=shown", "--data-binary", "@-", *typed, stdin=body)
    return send_bytes


def shown(sim):
    return "\n".join(line.rstrip() for line in sim.lines()).rstrip()


def warnings_of(answer):
    assert answer.status == 200 and answer.json["state"] == "shown", answer.text
    return answer.json["warnings"]


def test_symbols_are_not_url_decoded(sign, send):
    assert warnings_of(send(b"75%25 + a&b = c+d\n")) == []
    assert shown(sign[1]) == "75%25 + a&b = c+d"


@pytest.mark.parametrize("body", [
    TWO_LINES.encode("utf-8-sig"),
    b"\xff\xfe" + TWO_LINES.encode("utf-16-le"),
    "Be\u0301be\u0301 19°C\nNoe\u0308l\n".encode(),
], ids=["notepad", "powershell", "decomposed"])
def test_editors_and_shells_all_reach_the_rom(sign, send, body):
    assert warnings_of(send(body)) == []
    assert shown(sign[1]) == "Bébé 19°C\nNoël"
    codes = sign[1].screen()["codes"]
    assert (codes[0][1], codes[0][7], codes[1][2]) == (0x82, 0xF8, 0x89)


def test_undeclared_windows_text_is_read_with_a_warning(sign, send):
    warnings = warnings_of(send(TWO_LINES.encode("cp1252")))
    assert len(warnings) == 1 and "Windows-1252" in warnings[0]
    assert shown(sign[1]) == "Bébé 19°C\nNoël"


def test_smart_punctuation_becomes_plain(sign, send):
    warnings_of(send("“Don’t 7\u00a0– go…”\n".encode()))
    assert shown(sign[1]) == "\"Don't 7 - go...\""


def test_characters_beyond_the_rom_are_drawn(sign, send):
    daemon, sim = sign
    text = "Łeba İnci 9€ ź →"
    warnings_of(send(text.encode() + b"\n"))
    drawn = "".join(ch for ch, cell in zip(text, sim.lines()[0]) if ord(cell) in USER_CHARACTERS)
    assert drawn == "Łİ€ź→"
    assert daemon.lines()[0].rstrip() == text


def test_an_ascii_device_transliterates_with_a_warning(start_rig):
    daemon, sim = start_rig("walldisplay", no_pacing=True, display=["A:WD2x24"],
                            settings={"sign.model": "WD2x24", "sign.address": "A"})
    assert daemon.curl("/v1/text", "-d", "Łeba İnci 9€ ź →").json["warnings"]
    sim.wait_for_text("Leba Inci 9EUR z ->")


def test_ansi_colours_become_colours(sign, send):
    warnings_of(send(b"disk \x1b[01;31m\x1b[KFULL\x1b[m\x1b[K again\n"))
    assert shown(sign[1]) == "disk FULL again"
    colors = sign[1].screen()["colors"][0]
    assert (colors[3], *colors[5:9], colors[10]) == ("yellow", *["red"] * 4, "yellow")


def test_control_bytes_never_become_commands(sign, send):
    before = len(sign[1].received())
    assert warnings_of(send(b"p\x00\x12\x34\x56\x78q\n"))
    assert shown(sign[1]) == "p4Vxq"
    assert b"\x12\x34\x56\x78" not in sign[1].received()[before:]


def test_a_number_is_text_and_a_numeric_string_is_a_number(sign, send):
    warnings_of(send(b'{"text": 19.3, "color": "RED", "duration": "5"}\n', JSON))
    assert shown(sign[1]) == "19.3"
    assert sign[1].screen()["colors"][0][:4] == ["red"] * 4
    item = (sign[0].get("/v1/messages").json or sign[0].get("/v1/pages").json)[0]
    assert item["duration"] == 5


def test_a_misspelt_field_is_refused_with_the_right_name(sign, send):
    answer = send(b'{"text": "Yo", "colr": "red"}\n', JSON)
    assert_problem(answer, 400, '"colr"', '"color"')
    assert answer.json["field"] == "colr"
    assert_unchanged(*sign)


def test_broken_json_is_refused_with_its_place(sign, send):
    assert_problem(send(b'{"text": "Yo",\n}\n', JSON), 400, "line 2, column 1")
    assert_unchanged(*sign)


def assert_unchanged(daemon, sim):
    assert daemon.get("/v1/pages/main").json["text"] == "before"
    assert daemon.get("/v1/messages").json == []
    assert shown(sim) == "before"


@pytest.mark.parametrize("literal", ["21.10", "1e3", "-0.0", "true", "1" * 23])
def test_a_json_scalar_is_shown_as_written(sign, literal):
    warnings_of(sign[0].curl("/v1/text?wait=shown", "--json", '{"text": %s}' % literal))
    assert shown(sign[1]) == literal


def test_an_escaped_zero_is_dropped_like_any_control_character(sign):
    assert warnings_of(sign[0].curl("/v1/text?wait=shown", "--json", r'{"text": "a\u0000b"}'))
    assert shown(sign[1]) == "ab"


@pytest.mark.parametrize("body, expected", [("", ""), ("\n", ""), ("{not json}", "{not json}")])
def test_text_that_could_be_taken_for_something_else(sign, body, expected):
    warnings_of(sign[0].curl("/v1/text?wait=shown", "-d", body))
    assert shown(sign[1]) == expected


def each_form(fields):
    """curl's arguments and a query, for each way to send these fields."""
    pairs = [f"{name}={value}" for name, value in fields.items()]
    return {
        "json": ["--json", json.dumps(fields)],
        "untyped json": ["-d", json.dumps(fields)],
        "form": [word for pair in pairs for word in ("--data-urlencode", pair)],
        "multipart": [word for pair in pairs for word in ("--form-string", pair)],
        "query": [word for pair in pairs for word in ("--url-query", pair)],
        "chunked": ["--json", json.dumps(fields), "-H", "Transfer-Encoding: chunked"],
    }


@pytest.mark.parametrize("method, path, fields, read_from", [
    ("PUT", "/pages/main", {"text": "Tea & café", "color": "green"}, "/pages/main"),
    ("POST", "/messages", {"message": "50% + 1", "title": "Hi", "key": "k"}, "/messages/k"),
    ("PUT", "/values/v", {"value": 21.5, "ttl": 60}, "/values/v"),
    ("PATCH", "/settings", {"brightness": 40}, "/settings"),
])
def test_every_form_of_body_stores_the_same(sign, method, path, fields, read_from):
    daemon = sign[0]
    for name, arguments in each_form(fields).items():
        daemon.patch("/v1/settings", json={"brightness": 100})
        daemon.delete("/v1" + read_from)
        assert daemon.curl("/v1" + path, "-X", method, *arguments).status == 202, name
        assert fields.items() <= daemon.get("/v1" + read_from).json.items(), name


def test_every_form_of_body_patches_values_and_queues_steps(sign):
    daemon = sign[0]
    for number, name in enumerate(each_form({})):
        daemon.curl("/v1/values", "-X", "PATCH", *each_form({"a": number, "b": name})[name])
        assert [daemon.get(f"/v1/values/{each}").json["value"] for each in "ab"] == [number, name]
        warnings_of(daemon.curl("/v1/queue?wait=shown", "-X", "POST",
                                *each_form({"text": name})[name]))
        assert shown(sign[1]) == name


def test_a_file_can_be_a_part_of_a_form(sign):
    answer = sign[0].curl("/v1/text?wait=shown", "-F", "text=@-", "-F", "color=red",
                          stdin=TWO_LINES.encode("utf-16"))
    assert warnings_of(answer) == []
    assert shown(sign[1]) == "Bébé 19°C\nNoël"


@pytest.mark.parametrize("arguments, value", [
    (["-d", "21.5"], 21.5),
    (["-d", "21.50"], "21.50"),
    (["--data-binary", "ajar\r\n"], "ajar"),
    (["--data-binary", "      12\n"], 12),
    (["--data-binary", "21.5 \r\n\r\n"], 21.5),
    (["-d", "value=+ajar+"], "ajar"),
    (["--json", '" ajar"'], " ajar"),
    (["--json", "true"], True),
    (["-d", ""], ""),
])
def test_a_value_can_be_a_bare_scalar(sign, arguments, value):
    assert sign[0].curl("/v1/values/bare", "-X", "PUT", *arguments).status == 202
    assert sign[0].get("/v1/values/bare").json["value"] == value


def test_a_glyph_can_be_drawn_as_text_or_a_list(sign):
    rows = ["#....", ".#...", "..#..", "...#.", "....#", ".....", "#####"]
    forms = {"text": ["-d", "\r\n".join(rows)], "list": ["--json", json.dumps(rows)]}
    for name, arguments in forms.items():
        assert sign[0].curl(f"/v1/glyphs/{name}", "-X", "PUT", *arguments).status == 202
        assert sign[0].get(f"/v1/glyphs/{name}").json["rows"] == rows


def test_the_body_outranks_the_query_with_a_warning(sign):
    answer = sign[0].put("/v1/text?color=green&align=right", json={"text": "x", "color": "red"},
                         wait="shown")
    assert '"color"' in warnings_of(answer)[0]
    assert sign[1].screen()["colors"][0][23] == "red"


@pytest.mark.parametrize("headers", [
    {"Content-Type": "image/png"},
    {"Content-Type": "text/plain; charset=no-such"},
    {"Content-Encoding": "gzip"},
])
def test_what_cannot_be_read_is_a_415(sign, headers):
    assert_problem(sign[0].put("/v1/text", "x", headers=headers), 415)
    assert_unchanged(*sign)


@pytest.mark.parametrize("body, word", [
    ("{text:Hi}", "JSON"),
    ("'{text:Hi}'", "JSON"),
    ("{'text': 'Hi'}", "JSON"),
    (r'{\"text\":\"Hi\"}', "JSON"),
    ("{“text”: “Hi”}", "JSON"),
    ('```json\n{"text": "Hi"}\n```', "JSON"),
    ('// mine\n{\n  "color": "red"}', "JSON"),
    ('["One", "Two"]', "JSON"),
    ('[[{"text": "One"}]]', "JSON"),
    ("one two&text=Hi", "form"),
    ("payload={text}", "form"),
    ("[ok] {name: text} R&D=fun {text", None),
])
def test_text_that_was_meant_as_json_or_a_form_stays_text_with_a_warning(sign, body, word):
    def lookalikes(*arguments):
        answer = sign[0].curl("/v1/text?dry_run", "--data-binary", body, *arguments).json
        return answer["lines"], [each for each in answer["warnings"] if "read as text" in each]

    lines, warnings = lookalikes()
    assert [word in each for each in warnings] == ([True] if word else [])
    assert lookalikes("-H", f"Content-Type: {TEXT}") == (lines, [])


@pytest.mark.parametrize("body", ["host=nas&text=Hi", "text=Hi&host=nas", "host=nas&text=Hi all\n"])
def test_a_form_with_a_stray_field_is_refused_in_any_order(sign, body):
    assert_problem(sign[0].curl("/v1/text", "--data-binary", body), 400, '"host"')


@pytest.mark.parametrize("path", ["/v1/text", "/v1/messages", "/v1/queue", "/v1/values/x"])
@pytest.mark.parametrize("body, content_type, word", [
    ("payload=%7B%22text%22%3A%22Hi%22%7D", None, "a form"),
    ("version=1.0&kind=info", None, "a form"),
    ("[1, 2]", None, "JSON"),
    ("%7B%22text%22%3A%22Hi%22%7D", None, "JSON"),
    ("{}", None, "JSON"),
    ('{"text": "Hi"}', "text/plain;charset=UTF-8", "JSON"),
    ("text=Hi&color=red", TEXT, "a form"),
    ("temp=21", None, None),
    ("E=mc2 & so on", None, None),
    ("[3]", None, None),
    ("color=red is only text", TEXT, None),
])
def test_plain_json_or_a_plain_form_is_never_shown_in_silence(sign, path, body, content_type, word):
    answer = sign[0].post(path, body, dry_run="true",
                          headers={"Content-Type": content_type} if content_type else {})
    warnings = [each for each in answer.json["warnings"] if "looks like" in each]
    assert [f"looks like {word}" in each for each in warnings] == ([True] if word else [])


def test_the_query_gives_a_ttl_to_values_and_never_becomes_one_by_a_slip(start_daemon):
    daemon = start_daemon()
    changes = {"a": 1, "b": {"value": 2, "ttl": 90}, "gone": None, "ttl": 64}
    assert daemon.patch("/v1/values", json=changes, ttl="5m").status == 202
    assert_problem(daemon.patch("/v1/values", json={"a": 9}, wiat="shown"), 400, '"wait"')
    assert_problem(daemon.patch("/v1/values", json={"a": 9}, ttl="soon"), 400, '"ttl"')
    assert daemon.patch("/v1/values", c=3, ttl=60).status == 202
    assert [(each["name"], each["value"], each["ttl"]) for each in daemon.get("/v1/values").json] \
        == [("a", 1, 300), ("b", 2, 90), ("c", 3, 60), ("ttl", 64, 300)]


@pytest.mark.parametrize("rows", [
    "#....  \n.#... \n..#..\t\n     \n....#\n...##\n#####\n   \n",
    "    #....\n    .#...\n    ..#..\n    .....\n    ....#\n    ...##\n    #####",
    "#...., .#..., ..#.., ....., ....#, ...##, #####",
    "16, 8, 4, 0, 1, 3, 31",
    ["16", 8.0, "00100", "     ", "    1", "   11", "11111"],
], ids=["trailing", "indented", "commas", "numbers", "mixed"])
def test_a_drawing_may_be_padded_or_in_figures(sign, rows):
    assert sign[0].put("/v1/glyphs/loose", json={"rows": rows}).status == 202
    assert sign[0].get("/v1/glyphs/loose").json["rows"] == [
        "#....", ".#...", "..#..", ".....", "....#", "...##", "#####"]


@pytest.mark.parametrize("row", ["0011", "#.#", "32", 1.5, True, ".#.#.#"])
def test_a_row_that_could_be_misread_is_refused(sign, row):
    assert_problem(sign[0].put("/v1/glyphs/bad", json=[row] + [0] * 6), 400, "rows[0]")


@pytest.mark.parametrize("given, kept", [
    ("e\u0301", "é"), ("\u2714\ufe0f", "\u2714"), ("ệ", "ệ"), ("ab", None), ("abcde", None),
    ("", None), ("\n", None),
])
def test_a_fallback_is_one_character_however_it_is_composed(sign, given, kept):
    answer = sign[0].put("/v1/glyphs/one", json={"rows": [0] * 7, "fallback": given})
    if kept:
        assert sign[0].get("/v1/glyphs/one").json["fallback"] == kept
    else:
        assert_problem(answer, 400, "fallback")


def test_a_name_is_the_same_however_its_accents_are_encoded(start_daemon):
    daemon = start_daemon(config="[sign caf\u00e9]\n")
    whole, apart = "caf\u00e9", "cafe\u0301"
    spellings = ["caf%C3%A9", "cafe%CC%81"]
    assert daemon.get(f"/v1/signs/{spellings[1]}/status").status == 200
    for name in spellings:
        daemon.put(f"/v1/pages/{name}", "Menu")
    assert [page["name"] for page in daemon.get("/v1/pages").json] == [whole]

    for key in (whole, apart):
        daemon.post("/v1/messages", json={"text": "Open", "key": key, "hold": True})
    assert [message["key"] for message in daemon.get("/v1/messages").json] == [whole]
    assert daemon.delete(f"/v1/messages/{spellings[1]}").status == 202

    for status, fingerprint, count in [("firing", apart, 1), ("resolved", whole, 0)]:
        alert = {"status": status, "labels": {}, "fingerprint": fingerprint}
        daemon.post("/v1/hooks/alertmanager", json={"alerts": [alert]})
        assert len(daemon.get("/v1/messages").json) == count

    daemon.put(f"/v1/values/{spellings[0]}", "1")
    daemon.patch("/v1/values", json={apart: 2})
    assert [(each["name"], each["value"]) for each in daemon.get("/v1/values").json] == [(whole, 2)]
    answer = daemon.put("/v1/text", json={"lines": [[{"value": apart}]]})
    assert answer.json["lines"][0].strip() == "2"
