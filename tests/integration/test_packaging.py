"""What is installed with the programs: the units, the example configuration and the man pages."""

import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness.daemon import Daemon, run_ledsignd
from harness.sim import program

TOP = Path(__file__).resolve().parents[2]
EXAMPLE = TOP / "etc/ledsignd.conf"
UNITS = ["ledsignd.service", "ledsignd-http.socket", "ledsignd-raw.socket"]


def run(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def install(root):
    """Gives the prefix, as it lies under `root`."""
    run("meson", "install", "-C", program("."), "--no-rebuild", "--destdir", root)
    return root / "usr/local"


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    return install(tmp_path_factory.mktemp("root"))


@pytest.fixture(scope="module")
def units(prefix, tmp_path_factory):
    """The installed units, pointed at where the programs are now."""
    folder = tmp_path_factory.mktemp("units")
    for name in UNITS:
        text = (prefix / "lib/systemd/system" / name).read_text()
        (folder / name).write_text(text.replace("/usr/local", str(prefix)))
    return [folder / name for name in UNITS]


@pytest.fixture(scope="module")
def usage():
    return run_ledsignd("--help").stdout


@pytest.fixture(scope="module")
def keys(usage):
    """Every key of the daemon's own tables, as often as there are sections or drivers with it."""
    sections, _, drivers = usage[usage.index("\n[sign]"):].partition("\nDrivers")
    names = re.findall(r"^  (\w+)", sections, re.M)
    for line in drivers.splitlines()[1:]:
        names += line.replace(",", " ").split()[1:]
    assert {"device", "token_file", "broker", "topic", "level", "byte_order"} <= set(names)
    return sorted(names)


def test_systemd_has_no_warnings_about_the_units(units):
    # It exits with 0 after most warnings, and has some to give about other people's units.
    done = run("systemd-analyze", "verify", "--man=no", "--recursive-errors=no", *units)
    assert done.stdout + done.stderr == ""


def test_the_service_has_an_exposure_of_at_most_one_and_a_half(units):
    report = run("systemd-analyze", "security", "--offline=yes", units[0]).stdout
    assert float(re.search(r"Overall exposure level for \S+ ([\d.]+)", report)[1]) <= 1.5, report


def test_the_units_commands_accept_the_installed_configuration(units):
    check = re.search(r"^ExecReload=(.* --check-config)$", units[0].read_text(), re.M)[1]
    start = re.search(r"^ExecStart=(.*)$", units[0].read_text(), re.M)[1]
    assert check.startswith(start)
    assert "is good" in run(*check.split()).stdout


def test_the_service_user_can_be_made(prefix, tmp_path):
    (tmp_path / "etc").mkdir()
    done = run("systemd-sysusers", "--dry-run", "--root", tmp_path,
               prefix / "lib/sysusers.d/ledsignd.conf")
    assert "Creating user 'ledsignd'" in done.stderr


def test_installing_again_keeps_the_owners_configuration(tmp_path):
    config = install(tmp_path) / "etc/ledsignd/ledsignd.conf"
    assert config.read_text() == EXAMPLE.read_text()
    config.write_text("[sign]\ndevice = /dev/serial0\n")
    install(tmp_path)
    assert config.read_text() == "[sign]\ndevice = /dev/serial0\n"


def test_the_installed_daemon_shows_text_with_the_example_as_it_stands(prefix, monkeypatch):
    monkeypatch.setenv("LEDSIGND_BUILD", str(prefix / "bin"))
    monkeypatch.chdir("/")
    with Daemon(config=EXAMPLE.read_text()) as daemon:
        assert os.readlink(f"/proc/{daemon.process.pid}/exe") == str(prefix / "bin/ledsignd")
        assert daemon.curl("/v1/text?wait=shown", "-d", "Installed").status == 200
        assert daemon.lines()[0].rstrip() == "Installed"


def test_the_example_is_good_with_every_suggestion_taken(tmp_path):
    (tmp_path / "token").write_text("full\n")
    (tmp_path / "mqtt-password").write_text("secret\n")
    (tmp_path / "read-token").write_text("reading\n")
    (tmp_path / "send-token").write_text("sending\n")
    run("openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
        "-subj", "/CN=localhost", "-keyout", "key.pem", "-out", "cert.pem", cwd=tmp_path)
    config = tmp_path / "ledsignd.conf"
    config.write_text(re.sub(r"^#(?=[\w\[])", "", EXAMPLE.read_text(), flags=re.M))
    done = run_ledsignd("--config", config, "--check-config")
    assert done.returncode == 0, done.stderr
    assert "lobby" in done.stdout


def test_the_package_makes_the_tokens_that_its_configuration_names(tmp_path):
    config, token, send = (tmp_path / name for name in ("ledsignd.conf", "token", "send-token"))
    config.write_text(EXAMPLE.read_text())
    run("sed", "-i", "-E", re.search(r"sed -i -E '(.*?)'", (TOP / "debian/rules").read_text())[1],
        config)
    # It runs here with no root, and so with no group to make or give.
    script = re.sub(r"systemd-sysusers \S+|-o root -g ledsignd", "",
                    (TOP / "debian/ledsignd.postinst").read_text())

    def configure(*old_version):
        said = run("sh", "-c", script.replace("/etc/ledsignd", str(tmp_path)), "postinst",
                   "configure", *old_version).stdout
        assert "is good" in run_ledsignd("--config", config, "--check-config").stdout
        assert send.read_text().strip() not in said
        return said, token.read_text(), send.read_text()

    said, *first = configure()
    assert str(send) in said and "send_token_file" not in said
    assert re.fullmatch(r"A\w{14}\n", first[1]) and send.stat().st_mode & 0o777 == 0o640
    assert configure("0.1.0") == ("", *first)

    send.unlink()  # as 0.1.0 left it
    assert "is good" not in run_ledsignd("--config", config, "--check-config").stdout
    _, kept, made = configure("0.1.0")
    assert kept == first[0] and made != first[1]

    send.unlink()
    config.write_text("[http]\ntoken_file = token\n")
    assert "send_token_file = send-token" in configure("0.1.0")[0]


def test_the_avahi_example_is_installed_and_has_the_packages_port(prefix):
    service = ElementTree.parse(prefix / "share/doc/ledsignd/examples/avahi.service")
    assert f"#listen = *:{service.findtext('service/port')}\n" in EXAMPLE.read_text()


def test_the_configurations_man_page_has_every_key_and_no_other(keys):
    page = (TOP / "docs/man/ledsignd.conf.5.scd").read_text()
    assert sorted(re.findall(r"^\*(\w+)\* = ", page, re.M)) == keys


def test_the_example_in_the_configurations_man_page_is_good(tmp_path):
    example = (TOP / "docs/man/ledsignd.conf.5.scd").read_text().split("```")[1]
    (tmp_path / "token").write_text("full\n")
    (tmp_path / "conf").write_text(example.replace("/etc/ledsignd", str(tmp_path)))
    done = run_ledsignd("--config", tmp_path / "conf", "--check-config")
    assert done.returncode == 0, done.stderr


def test_the_daemons_man_page_has_every_flag_and_no_other(usage):
    page = (TOP / "docs/man/ledsignd.8.scd").read_text()
    described = re.findall(r"^(?:\*-\w\*, )?\*(--[\w-]+)\*", page, re.M)
    assert described == re.findall(r"^  (--[\w-]+)", usage, re.M)


@pytest.mark.parametrize("name", ["ledsignd.8", "ledsignd.conf.5", "ledsign-sim.1"])
def test_the_man_pages_are_installed(prefix, name):
    assert ".SH NAME" in (prefix / f"share/man/man{name[-1]}" / name).read_text()


def test_the_package_has_the_daemons_version():
    version = run_ledsignd("--version").stdout.split()[1]
    assert (TOP / "debian/changelog").read_text().startswith(f"ledsignd ({version}) ")


def test_the_package_is_built_with_every_library_that_the_build_needs():
    def libraries(path):
        return set(re.findall(r"^ ?(lib\S+-dev)", (TOP / path).read_text(), re.M))
    assert libraries("debian/control") == libraries("scripts/packages/build.txt") - {"libc6-dev"}
