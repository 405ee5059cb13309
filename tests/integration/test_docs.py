"""Every curl example in the manual runs, and every link in it leads somewhere.

A page's examples run in order, in bash, against a daemon on its built-in sign. What the page tells
its reader also tells the test:

- `ledsignd --driver edc`, or `./dev run --set KEY=VALUE`, starts a new daemon with those flags for
  the examples below it. In a sentence, it counts only with `--device sim`.
- An example with $TOKEN, $READ_TOKEN, $SEND_TOKEN or a token's file meets a daemon that asks for
  it. So does every example on a page that says that its recipes "are for the package".
- Each request must succeed, unless a comment on it starts with another status: `# 400: ...`.
"""

import os
import re
import shlex
import shutil
import signal
import subprocess
from contextlib import ExitStack, suppress
from urllib.parse import unquote

import pytest

from harness import manual
from harness.daemon import Daemon, wait_until

TOKENS = {"token": "the-full-token-0123456789", "read-token": "the-read-token-0123456789",
          "send-token": "the-send-token-0123456789"}
USES_TOKEN = re.compile(r"\$\{?(READ_|SEND_)?TOKEN|/etc/ledsignd/token|/(read|send)-token")
EXAMPLE = re.compile(r"\bcurl .*(:9008|/v1/)", re.S)
START = re.compile(
    r"(\S*/)?(ledsignd|dev run)( |$)(?!.*--(probe|identify|check-config|help|version))")

# What an example finds first on its PATH. Whatever host it names, it reaches the test's daemon.
STAND_INS = {
    "curl": f"""exec {shutil.which("curl")} -q -sS --noproxy '*' --connect-to "::127.0.0.1:$PORT" \\
                     -D "$(mktemp "$HOME/head.XXXXXX")" "$@" """,
    "sudo": 'exec "$@"',
}


def is_example(command):
    return bool(EXAMPLE.search(command.text))


def settings_of(command):
    """What a command that starts the daemon sets, other than where its device and ports are."""
    words = [part for word in shlex.split(command, comments=True)
             for part in (word.split("=", 1) if word.startswith("--") else [word])]
    pairs = list(zip(words, words[1:]))
    settings = dict(value.split("=", 1) for flag, value in pairs if flag == "--set")
    settings.update(("sign.driver", value) for flag, value in pairs if flag == "--driver")
    return {key: "sim" if key.endswith(".device") else value
            for key, value in settings.items() if not key.endswith(("listen", "token_file"))}


class Reader:
    """Someone who follows a page from the top, in an empty folder."""

    def __init__(self, folder, stack, packaged):
        self.folder, self.stack, self.packaged = folder, stack, packaged
        self.settings = {}
        self.daemon = None
        self.has_tokens = False
        for name, token in TOKENS.items():
            (folder / name).write_text(token + "\n")
            (folder / name).chmod(0o600)
        (folder / "bin").mkdir()
        for name, script in STAND_INS.items():
            (folder / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
            (folder / "bin" / name).chmod(0o700)

    def start_over(self, settings):
        self.stack.close()
        self.settings, self.daemon, self.has_tokens = settings, None, False

    def prepare(self, needs_tokens):
        if not self.daemon:
            self.daemon = self.stack.enter_context(Daemon({"http.hosts": "pi", **self.settings}))
        if needs_tokens != self.has_tokens:
            files = "\n".join(f"{name.replace('-', '_')}_file = {self.folder / name}"
                              for name in TOKENS)
            assert self.daemon.reload(f"[http]\n{files}\n" if needs_tokens else "")
            self.has_tokens = needs_tokens

    def heads(self):
        return "".join(path.read_text() for path in self.folder.glob("head.*"))

    def run(self, script):
        """Gives the status of each request, whether the shell was content, and what was printed."""
        self.prepare(self.packaged or bool(USES_TOKEN.search(script)))
        for path in self.folder.glob("head.*"):
            path.unlink()
        env = {**os.environ, "PORT": str(self.daemon.port), "HOME": str(self.folder),
               "PATH": f"{self.folder}/bin:{os.environ['PATH']}",
               "CREDENTIALS_DIRECTORY": str(self.folder),
               **{name.upper().replace("-", "_"): token for name, token in TOKENS.items()}}
        with open(self.folder / "output", "w+", errors="replace") as output:
            shell = subprocess.Popen(
                ["bash", "-e", "-o", "pipefail", "-c", script.replace("/etc/ledsignd/", "./")],
                cwd=self.folder, env=env, start_new_session=True,
                stdin=subprocess.DEVNULL, stdout=output, stderr=output)
            try:
                wait_until(lambda: shell.poll() is not None or "text/event-stream" in self.heads(),
                           what=f"the end of {script}")
                content = shell.poll() in (0, None)
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(shell.pid, signal.SIGKILL)
                shell.wait()
            output.seek(0)
            return re.findall(r"^HTTP/\S+ ([2-5]\d\d)", self.heads(), re.M), content, output.read()

    def check(self, command):
        """Says what is wrong with an example, if anything."""
        if command.language != "sh":
            return f"a curl example cannot be run from a {command.language} block"
        statuses, content, output = self.run(command.text)
        said = re.search(r"(?:^|\s)# ([2-5]\d\d)\b", command.text)
        wanted = said[1] if said else "2"
        if not statuses or not all(status.startswith(wanted) for status in statuses):
            return f"got {', '.join(statuses) or 'no answer'}, not {wanted:x<3}: {output[:400]}"
        return None if content or said else f"the command failed: {output[:400]}"


def failing_examples(source, folder):
    """{line: what went wrong}"""
    failures = {}
    lines = source.splitlines()
    with ExitStack() as stack:
        reader = Reader(folder, stack, packaged="are for the package" in source)
        for command in manual.commands(source):
            in_sentence = "`" in lines[command.line - 1]
            if is_example(command):
                failures[command.line] = reader.check(command)
            elif START.match(command.text) and ("--device sim" in command.text or not in_sentence):
                reader.start_over(settings_of(command.text))
    return {line: failure for line, failure in failures.items() if failure}


def broken_links(page):
    broken = []
    for link in manual.links(page.read_text()):
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = map(unquote, link.partition("#"))
        target = page.parent / path if path else page
        if not target.exists() or anchor and anchor not in manual.anchors(target.read_text()):
            broken.append(link)
    return broken


def name_of(page):
    return str(page.relative_to(manual.ROOT))


@pytest.mark.parametrize("page", [page for page in manual.pages() if "curl " in page.read_text()],
                         ids=name_of)
def test_every_curl_example_runs(page, tmp_path):
    source = page.read_text()
    assert not re.findall(r"\bcurl .*:9008.*", manual.prose(source)), "an example is outside code"
    failures = failing_examples(source, tmp_path)
    assert not failures, "\n".join(f"{page}:{line}: {why}" for line, why in failures.items())


def test_every_link_resolves():
    broken = [f"{name_of(page)}: {link}" for page in manual.pages() for link in broken_links(page)]
    assert not broken, "\n".join(broken)


def test_a_wrong_example_is_caught(tmp_path):
    page = """```sh
curl -d colr=red -X PATCH localhost:9008/v1/settings
curl localhost:9008/v1/keypad  # 404: this sign has no keys
curl localhost:9008/v1/status  # 404
curl localhost:9008/v1/status | false
curl -N localhost:9008/v1/events
curl -u ":$(sudo cat /etc/ledsignd/token)" -d 'two
lines' pi:9008/v1/text
curl -u ":$READ_TOKEN" -d Hello pi:9008/v1/text
ledsignd --driver=edc &
curl localhost:9008/v1/keypad
```
Then `curl localhost:9008/v1/nothing`.
```crontab
*/5 * * * mon curl -d Hello localhost:9008/v1/text
```
```yaml
command: curl -d Hello localhost:9008/v1/text
```
"""
    assert list(failing_examples(page, tmp_path)) == [2, 4, 5, 9, 13, 17]


def test_a_recipe_for_the_package_that_lacks_its_token_is_caught(tmp_path):
    page = "These are for the package: `curl -d Hello localhost:9008/v1/text`"
    assert "got 401" in failing_examples(page, tmp_path)[1]


def test_a_wrong_link_is_caught(tmp_path):
    (tmp_path / "b.md").write_text("# B\n\n## What `shown` means\n\n```sh\n# comment\n```\n")
    (tmp_path / "a.md").write_text(
        "# A\n[ok](b.md#what-shown-means) [ok](#a) [ok](https://example.org/x) `[code](x)`\n"
        '[no](b.md#comment) ![no](c.png) [no](#b) <img src="d.png">\n')
    assert broken_links(tmp_path / "a.md") == ["b.md#comment", "c.png", "#b", "d.png"]
