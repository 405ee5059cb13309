"""How the control page's files are served."""

import re
from pathlib import Path

import pytest

from harness.daemon import Daemon

WWW = Path(__file__).parents[2] / "www"
TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
NOT_SERVED = {"meson.build", "types.js", "eslint.config.mjs", "node_modules", "package.json",
              "package-lock.json", "tsconfig.json"}


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    token = tmp_path_factory.mktemp("www") / "token"
    token.write_text("secret\n")
    with Daemon({"http.token_file": token}) as daemon:
        yield daemon


def policy_of(answer):
    return dict(
        part.strip().split(" ", 1) for part in answer.headers["Content-Security-Policy"].split(";")
    )


def test_every_file_is_served_as_it_is_with_no_token(guarded):
    files = [path for path in WWW.iterdir() if path.name not in NOT_SERVED and path.name[0] != "."]
    tags = set()
    for path in files:
        answer = guarded.get(f"/www/{path.name}")
        assert (answer.status, answer.body) == (200, path.read_bytes()), path.name
        assert answer.headers.get_content_type() == TYPES[path.suffix]
        tags.add(answer.headers["ETag"])
    assert len(tags) == len(files)
    assert guarded.get("/?utm_source=x").body == (WWW / "index.html").read_bytes()
    assert guarded.get("/bare?sign=main&token=x").body == (WWW / "bare.html").read_bytes()
    assert guarded.get("/www/nothing.js").status == 404


def test_a_file_that_the_browser_has_is_not_sent_again(guarded):
    first = guarded.get("/www/app.js")
    tag = first.headers["ETag"]
    assert first.headers["Cache-Control"] == "no-cache"
    for held in (tag, f"W/{tag}", f'"other", {tag}'):
        again = guarded.get("/www/app.js", headers={"If-None-Match": held})
        assert (again.status, again.body, again.headers["ETag"]) == (304, b"", tag)
    assert guarded.get("/www/api.js", headers={"If-None-Match": tag}).status == 200


def test_the_policy_allows_only_its_own_files_and_only_the_bare_view_in_any_frame(guarded):
    for path, ancestors in (("/", "'self'"), ("/www/index.html", "'self'"), ("/bare", None)):
        policy = policy_of(guarded.get(path))
        assert policy["default-src"] == "'none'"
        assert policy["script-src"] == policy["style-src"] == policy["connect-src"] == "'self'"
        assert policy.get("frame-ancestors") == ancestors


def test_the_pages_name_only_relative_addresses():
    for name in ("index.html", "bare.html"):
        addresses = re.findall(r'(?:src|href)="([^"]*)"', (WWW / name).read_text(encoding="utf-8"))
        assert addresses and not [address for address in addresses if re.match(r"/|\w+:", address)]
