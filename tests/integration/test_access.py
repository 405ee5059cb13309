"""Tokens, origins, hosts, TLS and IPv6."""

import socket
import subprocess
from urllib.parse import quote

import pytest

from harness.daemon import Daemon, run_ledsignd
from harness.web import (
    EventStream, assert_problem, connect, head, path_of, read_answer, route_table,
)

FULL, READ, SEND = "full-9c1f+/=", "read-77e0+/=", "send-41ab+/="
DASHBOARD, STRANGER = "https://dash.example", "https://stranger.example"


def bearer(token):
    return {"Authorization": f"Bearer {token}"}


def token_settings(folder):
    # As Notepad and echo would leave them.
    (folder / "full").write_text(FULL + "\r\n", encoding="utf-8-sig")
    (folder / "read").write_text(READ + "\n")
    (folder / "send").write_text(SEND)
    return {"http.token_file": folder / "full", "http.read_token_file": folder / "read",
            "http.send_token_file": folder / "send"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    settings = token_settings(tmp_path_factory.mktemp("tokens"))
    with Daemon({**settings, "http.cors_origins": DASHBOARD, "log.level": "debug"}) as daemon:
        yield daemon
        assert "HTTP " in daemon.log()
        assert not any(part in daemon.log() for part in ("9c1f", "77e0", "41ab"))


@pytest.fixture(scope="module")
def tokenless():
    with Daemon({"http.cors_origins": DASHBOARD, "http.hosts": "sign.example"}) as daemon:
        yield daemon


def test_every_route_but_the_public_ones_needs_a_token(guarded):
    for route in route_table():
        answer = guarded.request(route["method"], path_of(route))
        if route["kind"] == "public":
            assert answer.status != 401 and not route["per_sign"]
        else:
            assert_problem(answer, 401, "Bearer")
    assert_problem(guarded.get("/v1/no-such-route"), 401)
    assert guarded.get("/healthz").status == 200


def test_the_read_only_token_reads_everything_and_writes_nothing(guarded):
    for route in route_table():
        if route["kind"] == "write":
            for how in [{"headers": bearer(READ)}, {"token": READ}]:
                assert_problem(guarded.request(route["method"], path_of(route), **how), 403)
        elif route["method"] == "POST":
            assert guarded.post(path_of(route), "Hello", token=READ).status == 200
        else:
            assert guarded.request("HEAD", path_of(route), token=READ).status in (200, 404)


def test_the_send_token_posts_messages_and_webhooks_and_does_nothing_else(guarded):
    for route in route_table():
        method, path = route["method"], path_of(route)
        allowed = (method, path) == ("POST", "/v1/messages") or path.startswith("/v1/hooks/")
        for how in [{"headers": bearer(SEND)}, {"token": SEND}]:
            answer = guarded.request(method, path, **how)
            if allowed and (method != "GET" or "token" in how):
                assert_problem(answer, 400)  # let in, and told that it has no body
            elif route["kind"] != "public":
                assert_problem(answer, 403, "send token")
    assert_problem(guarded.post("/v1/values/x", "1", token=SEND), 403)
    assert_problem(guarded.post("/v1/settings", "power=no", token=SEND), 403)


@pytest.mark.parametrize("path, arguments", [
    ("/v1/messages", ["-u", f"any:{SEND}"]),
    (f"/v1/signs/main/messages?token={quote(SEND)}", []),
    ("/v1/hooks/notify/message", ["-H", f"X-Gotify-Key: {SEND}"]),
    (f"/v1/hooks/notify/hooks/{quote(SEND, safe='')}", []),
    (f"/v1/hooks/notify?token={quote(SEND)}", ["-u", "its:own"]),
])
def test_the_ways_to_give_the_send_token(guarded, path, arguments):
    assert guarded.curl(path, "-d", "Sent", *arguments).json["lines"] == ["Sent"]


def test_no_other_token_is_taken_from_a_path(guarded):
    for token in (FULL, READ):
        assert_problem(guarded.post("/v1/hooks/notify/" + quote(token, safe=""), "x"), 401)


def test_get_writes_only_with_the_send_token_in_the_address(guarded, tokenless):
    def ring(daemon, method="GET", **how):
        return daemon.request(method, "/v1/hooks/notify", text="Ding", key="bell", **how).status

    assert [ring(guarded), ring(guarded, token=FULL)] == [401, 401]
    assert [ring(guarded, token=READ), ring(guarded, headers=bearer(FULL)),
            ring(tokenless), ring(tokenless, token=SEND)] == [403] * 4
    assert ring(guarded, "HEAD", token=SEND) == 405
    assert guarded.get("/v1/messages/bell", token=READ).status == 404
    assert ring(guarded, token=SEND) == 200
    assert guarded.get("/v1/messages/bell", token=READ).json["text"] == "Ding"


def test_a_daemon_with_no_full_token_can_have_a_send_token_for_get(start_daemon, tmp_path):
    token_settings(tmp_path)
    daemon = start_daemon({"http.send_token_file": tmp_path / "send"})
    assert daemon.get("/v1/hooks/notify", text="Ding", token=SEND).json["ok"]
    assert_problem(daemon.get("/v1/hooks/notify", text="Ding"), 403, "http.send_token_file")
    assert daemon.put("/v1/text", "Open to all").status == 202


@pytest.mark.parametrize("arguments", [
    ["--oauth2-bearer", FULL],
    ["-H", f"authorization: bearer  {FULL}"],
    ["-u", f":{FULL}"],
    ["--anyauth", "-u", f"anyone:{FULL}", "-D", "/dev/null", "-w", "%{http_code}"],
], ids=["bearer", "any case", "basic", "basic when challenged"])
def test_the_full_token_writes(guarded, arguments):
    subprocess.run(["curl", "-qsf", "--noproxy", "*", *arguments, "-d", arguments[0],
                    guarded.url + "/v1/text"], check=True, capture_output=True)
    assert guarded.get("/v1/pages/main", token=READ).json["text"] == arguments[0]


@pytest.mark.parametrize("header", [
    "Bearer", f"Bearer {FULL[:-1]}", f"Bearer {FULL}x", f"Bearer {FULL.upper()}", FULL,
    f"Basic {FULL}", "Basic Og==", "Basic !", "Bearer " + "x" * 5000,
], ids=range(9))
def test_a_near_miss_is_no_token(guarded, header):
    assert_problem(guarded.get("/v1/status", headers={"Authorization": header}), 401, "wrong")


def test_the_full_token_is_not_taken_from_an_address(guarded):
    assert_problem(guarded.get("/v1/status", token=FULL), 401, "read-only")
    assert_problem(guarded.put("/v1/text", "x", token=FULL), 401)
    assert guarded.get(f"/v1/screen.png?pitch=2&token={READ}").status == 200


def test_a_stranger_is_refused_before_sending_a_body(guarded):
    with connect(guarded, head("PUT", "/v1/text", Content_Length=1000)) as connection:
        assert_problem(read_answer(connection), 401)


@pytest.mark.parametrize("headers", [
    {"Origin": STRANGER},
    {"Origin": "null"},
    {"Origin": "http://127.0.0.1:1"},
    {"Origin": DASHBOARD + ".stranger.example"},
    {"Sec-Fetch-Site": "cross-site"},
])
def test_a_foreign_page_cannot_write_even_with_the_token(guarded, tokenless, headers):
    for daemon in (guarded, tokenless):
        answer = daemon.put("/v1/pages/foreign", "x", headers={**headers, **bearer(FULL)})
        assert_problem(answer, 403, "http.cors_origins")
        read = daemon.get("/v1/pages/foreign", headers={**headers, **bearer(FULL)})
        assert read.status == 404 and "Access-Control-Allow-Origin" not in read.headers


def test_its_own_page_can_write_also_behind_a_proxy(tokenless):
    assert tokenless.put("/v1/text", "x", headers={"Origin": tokenless.url}).status == 202
    proxied = {"Origin": "https://home.example", "Sec-Fetch-Site": "same-origin"}
    assert tokenless.put("/v1/text", "x", headers=proxied).status == 202


def test_a_listed_origin_passes_its_preflight_and_can_read_every_answer(guarded):
    def preflight(origin):
        return guarded.request("OPTIONS", "/v1/text", headers={
            "Origin": origin, "Access-Control-Request-Method": "PUT"})
    passed = preflight(DASHBOARD)
    assert passed.status == 204 and "PUT" in passed.headers["Access-Control-Allow-Methods"]
    assert "Authorization" in passed.headers["Access-Control-Allow-Headers"]
    assert_problem(preflight(STRANGER), 403)

    origin = {"Origin": DASHBOARD, "Sec-Fetch-Site": "cross-site"}
    answers = [passed, guarded.put("/v1/text", "x", headers={**origin, **bearer(FULL)}),
               guarded.put("/v1/text", "x", headers=origin)]
    assert [each.status for each in answers] == [204, 202, 401]
    assert {each.headers["Access-Control-Allow-Origin"] for each in answers} == {DASHBOARD}


def test_a_foreign_host_is_refused_only_without_a_token(guarded, tokenless):
    rebound = {"Host": "stranger.example:9008", "Origin": "http://stranger.example:9008"}
    assert_problem(tokenless.get("/v1/status", headers=rebound), 403, "http.hosts")
    assert_problem(tokenless.put("/v1/text", "x", headers=rebound), 403, "http.hosts")
    for host in ["localhost:9008", "sign.example", socket.gethostname()]:
        assert tokenless.get("/v1/status", headers={"Host": host}).status == 200
    assert guarded.get("/v1/status", headers={**rebound, **bearer(FULL)}).status == 200


def test_requests_are_not_logged_by_default(tokenless):
    before = tokenless.log()
    tokenless.show("Quiet")
    tokenless.get("/v1/nothing")
    assert tokenless.log() == before


def test_a_reload_changes_the_tokens_and_ends_the_streams(start_daemon, tmp_path):
    daemon = start_daemon(token_settings(tmp_path))
    with EventStream(daemon, f"/v1/events?token={READ}") as stream:
        (tmp_path / "full").write_text("")
        assert not daemon.reload()
        assert daemon.put("/v1/text", "Old token", headers=bearer(FULL)).status == 202
        stream.wait_for("delivery")

        (tmp_path / "full").write_text("renewed")
        assert daemon.reload()
        assert "link" not in [name for name, _ in stream]
    assert daemon.get("/v1/status", headers=bearer(FULL)).status == 401
    assert daemon.get("/v1/status", headers=bearer("renewed")).status == 200


@pytest.mark.parametrize("settings, words", [
    (["listen=0.0.0.0:9008"], "http.auth = none"),
    (["token_file={}/absent"], "No such file"),
    (["token_file=/dev/null"], "one line"),
    (["token_file={}/full", "auth=none"], "take one of them out"),
    (["read_token_file={}/read"], "set http.token_file"),
    (["token_file={}/full", "read_token_file={}/full"], "the same token"),
    (["token_file={}/full", "send_token_file={}/full"], "the same token"),
    (["token_file={}/full", "read_token_file={}/read", "send_token_file={}/read"], "same token"),
    (["listen=0.0.0.0:9008", "send_token_file={}/send"], "http.auth = none"),
    (["tls_cert_file={}/full"], "both"),
    (["tls_cert_file={}/full", "tls_key_file={}/full"], "PEM"),
])
def test_rules_that_would_not_protect_are_refused(tmp_path, settings, words):
    token_settings(tmp_path)
    flags = [word for each in settings for word in ("--set", "http." + each.format(tmp_path))]
    done = run_ledsignd("--check-config", *flags)
    assert done.returncode != 0 and words in done.stderr


def make_certificate(certificate, key):
    subprocess.run(
        ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
         "-nodes", "-subj", "/CN=sign", "-addext", "subjectAltName=IP:127.0.0.1",
         "-out", certificate, "-keyout", key], check=True, capture_output=True)


def test_tls_serves_and_takes_a_renewed_certificate(start_daemon, tmp_path):
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    make_certificate(certificate, key)
    daemon = start_daemon({"http.tls_cert_file": certificate, "http.tls_key_file": key})
    assert daemon.url.startswith("https://")
    trust = ["--cacert", certificate]
    assert daemon.curl("/v1/text?wait=shown", *trust, "-d", "Sealed").json["state"] == "shown"
    chunked = ["-H", "Transfer-Encoding: chunked", "--data-binary", "@-"]
    assert_problem(daemon.curl("/v1/text", *trust, *chunked, stdin=b"x" * 100000), 413)

    make_certificate(tmp_path / "other.pem", key)
    assert not daemon.reload() and "is the key of the certificate" in daemon.log()
    assert daemon.curl("/healthz", *trust).status == 200

    make_certificate(certificate, key)
    assert daemon.reload()
    assert daemon.curl("/v1/screen.txt", *trust).text.startswith("Sealed")


def test_it_listens_on_ipv6(start_daemon):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    daemon = start_daemon({"http.listen": "[::1]:0"})
    assert daemon.url.startswith("http://[::1]:")
    assert daemon.curl("/v1/text", "-d", "Six").status == 202
