"""The flags and the configuration file, as a user meets them. tests/unit/config has the grammar."""

import re
from pathlib import Path

import pytest

from harness.daemon import run_ledsignd

DOCS = Path(__file__).resolve().parents[2] / "docs"


@pytest.fixture(scope="module")
def help_text():
    done = run_ledsignd("--help")
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def table(page, heading):
    """The first two cells of each row of the table under a heading, by the row's first word."""
    part = re.search(rf"^#+ {re.escape(heading)}\n(.*?)(?=^#+ |\Z)", page, re.M | re.S).group(1)
    return dict(re.findall(r"^\| `([^` ]+)[^`]*`[^|]*\| ?([^|]*?) \|", part, re.M))


def test_the_docs_have_every_flag_and_key_with_its_default(help_text):
    page = (DOCS / "hardware/configuration.md").read_text()
    assert set(table(page, "Flags")) == set(re.findall(r"^  (--[\w-]+)", help_text, re.M))

    sections = dict(re.findall(r"^\[(\w+).*\n((?:  .*\n)+)", help_text, re.M))
    assert {"sign", "http", "log"} <= set(sections)
    for section, rows in sections.items():
        keys = dict(re.findall(r"^  (\w+)(?: = ((?:\S+, )*\S+))?", rows, re.M))
        if section in ("mqtt", "follow"):
            assert all(f"`{key}`" in (DOCS / "using/mqtt.md").read_text() for key in keys)
            continue
        documented = table(page, f"`[{section}]`")
        assert set(documented) == set(keys)
        for key, default in keys.items():
            assert not default or documented[key] == f"`{default}`"

    drivers = dict(re.findall(r"^  (\w+) +(.*)", help_text.split("\nDrivers")[1], re.M))
    documented = table(page, "Drivers")
    assert {name: keys.replace("`", "") for name, keys in documented.items()} == drivers


def test_the_examples_in_the_docs_are_good(tmp_path):
    names = ("hardware/configuration.md", "using/raw-port.md")
    pages = [(DOCS / name).read_text() for name in names]
    examples = re.findall(r"```ini\n(.*?)```", "".join(pages), re.S)
    assert examples
    for example in examples:
        (tmp_path / "example.conf").write_text(example)
        done = run_ledsignd("--check-config", "--config", tmp_path / "example.conf")
        assert done.returncode == 0, done.stderr


def test_version():
    assert re.fullmatch(r"ledsignd \d+\.\d+\.\d+\n", run_ledsignd("--version").stdout)


def test_check_config_says_what_would_run_and_touches_nothing(tmp_path):
    (tmp_path / "token").write_text("0123456789abcdef-not-for-printing\n")
    (tmp_path / "my.conf").write_text(
        "[http]\nlisten = *:80\ntoken_file = token\n[sign]\ndevice = /dev/absent\npanels = 2\n")
    done = run_ledsignd("--check-config", "-c", tmp_path / "my.conf", "--raw-listen", "off",
                        "--state-dir", tmp_path / "state")
    assert (done.returncode, done.stderr) == (0, "")
    assert {"The configuration is good.", "HTTP on [::]:80", "  sign main, panels 2",
            "/dev/absent: edf at 12500 baud, raw port off"} <= set(done.stdout.splitlines())
    assert "not-for-printing" not in done.stdout
    assert not (tmp_path / "state").exists()


@pytest.mark.parametrize("action", [["--check-config"], []])
def test_a_bad_configuration_is_a_failure_that_names_the_cause(tmp_path, action):
    path = tmp_path / "my.conf"
    for text, words in [
        (None, f"Could not read {path}: No such file"),
        ("[sign]\n\ndevise = sim\n",
         f'{path}:3: "devise" is not a key of [sign]: did you mean "device"?'),
        ("[http]\ntoken_file = absent\n", f"http.token_file, in {tmp_path}: No such file"),
    ]:
        if text:
            path.write_text(text)
        done = run_ledsignd(*action, "--config", path, "--listen", "0", "--raw-listen", "off",
                            "--state-dir", tmp_path / "state")
        assert (done.returncode, done.stdout) == (1, "")
        assert words in done.stderr


@pytest.mark.parametrize("secret", ["sesame", "sesame/sesame+=", "/sesame", "sesame" * 50])
def test_a_secret_written_in_place_of_its_file_is_not_repeated(tmp_path, secret):
    (tmp_path / "good").write_text("-----BEGIN ")
    for key, others in [
        ("http.token_file", ""),
        ("http.read_token_file", "token_file = good"),
        ("http.tls_key_file", "tls_cert_file = good"),
        ("mqtt.password_file", "broker = localhost\nusername = me"),
        ("mqtt.tls_ca_file", "broker = mqtts://localhost"),
    ]:
        section, name = key.split(".")
        (tmp_path / "conf").write_text(f"[{section}]\n{others}\n{name} = {secret}\n")
        done = run_ledsignd("--check-config", "--config", tmp_path / "conf")
        assert done.returncode == 1 and key in done.stderr
        assert "sesame" not in done.stdout + done.stderr


def test_a_bad_flag_is_a_usage_error():
    done = run_ledsignd("--devise", "sim")
    assert (done.returncode, done.stdout) == (2, "")
    assert "did you mean --device?" in done.stderr


def test_a_file_from_notepad_runs_with_the_flags_over_it(start_sim, start_daemon):
    sim = start_sim(panels=3)
    text = '[Sign "Lobby"]\r\n  Device = "/dev/absent"  ; moved\r\nPANELS=2\r\n'
    daemon = start_daemon(config=text.encode("utf-16"), args=["--device", sim.path])
    daemon.show("From Notepad", sign="lobby")
    assert (sim.text(), daemon.status()["columns"]) == ("From Notepad", 16)
