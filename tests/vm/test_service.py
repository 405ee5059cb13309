"""The package under real systemd, with ledsign-sim on an emulated USB serial adapter.

Run by ./dev test-vm. The tests share one machine and build on each other, so they run in order.
"""

import base64
import os
import subprocess
import tarfile
from pathlib import Path

import pytest

from harness import manual
from harness.sim import Sim, program
from machine import Machine, eventually

CONFIG = "/etc/ledsignd/ledsignd.conf"
CURL = 'curl -sS --fail-with-body -H "Authorization: Bearer $(cat /etc/ledsignd/token)"'
ADAPTER = "/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_SIGN-if00-port0"
PATIENCE = 120


def make_payload(folder):
    """The package, the same with a higher version, and what meson would install."""
    package = Path(os.environ["LEDSIGND_DEB"])
    subprocess.run(["dpkg-deb", "--raw-extract", package, folder / "next"], check=True)
    subprocess.run(["sed", "-i", "s/^Version: .*/&+next/", folder / "next/DEBIAN/control"],
                   check=True)
    subprocess.run(["dpkg-deb", "--root-owner-group", "--build", folder / "next"], check=True)
    subprocess.run(["meson", "install", "-C", program("."), "--quiet", "--no-rebuild",
                    "--destdir", folder / "from-source"], check=True)
    with tarfile.open(folder / "payload.tar", "w") as payload:
        payload.add(package, "ledsignd.deb")
        payload.add(folder / "next.deb", "next.deb")
        payload.add(folder / "from-source", "from-source")
    return folder / "payload.tar"


class Pi(Machine):
    """The machine, with what its owner would type."""

    def show(self, text):
        self.run(f"{CURL} -d '{text}' 'localhost:9008/v1/text?wait=shown&timeout={PATIENCE}'")

    def property(self, name, unit="ledsignd"):
        return self.run(f"systemctl show --value -p {name} {unit}")

    def await_status(self, words):
        eventually(lambda: words in self.property("StatusText"))

    def journal(self, options=""):
        return self.run(f"journalctl --sync; journalctl -b -q -o cat -u ledsignd {options}")

    def set_device(self, path):
        self.run(f"sed -i 's|^device = .*|device = {path}|' {CONFIG}")

    def plug(self):
        self.command("device_add", driver="usb-serial", id="usb", chardev="sign", serial="SIGN")

    def unplug(self):
        self.command("device_del", id="usb")


@pytest.fixture(scope="module")
def sim():
    with Sim(model="edf", panels=3) as sign:
        yield sign


@pytest.fixture(scope="module")
def uart_sim():
    with Sim(model="edf", panels=1) as sign:
        yield sign


@pytest.fixture(scope="module")
def ports(sim, uart_sim):
    """qemu's "pipe" leaves a pty's speed alone, where its "serial" would round 12500 baud off."""
    return ["-chardev", f"pipe,id=sign,path={sim.path}",
            "-chardev", f"pipe,id=uart,path={uart_sim.path}", "-serial", "chardev:uart"]


@pytest.fixture(scope="module")
def pi(tmp_path_factory, ports):
    folder = tmp_path_factory.mktemp("vm")
    machine = Pi(Path(os.environ["LEDSIGND_VM_IMAGE"]), folder, make_payload(folder), ports)
    try:
        machine.start()
        machine.run("tar -C /root -xf /dev/vdb")
        yield machine
    finally:
        machine.cut_power()


@pytest.fixture(autouse=True)
def journal_for_a_failure(pi):
    yield
    print(pi.journal("-n 25"))


def test_installing_starts_the_service_and_says_where_the_token_is(pi):
    assert pi.run("ls /sys/class/net") == "lo"
    said = pi.run("dpkg -i /root/ledsignd.deb")
    assert "/etc/ledsignd/token" in said
    assert pi.run("cat /etc/ledsignd/token") not in said
    assert pi.run("stat -c '%a %U:%G %s' /etc/ledsignd/token") == "640 root:ledsignd 49"
    assert pi.property("ActiveState") == "active"
    assert pi.property("UnitFileState", "ledsignd-http.socket") == "disabled"


def test_it_listens_on_every_address_behind_the_token(pi):
    for host in ("127.0.0.2", "[::1]"):
        assert pi.run(f"curl -gs -o /dev/null -w '%{{http_code}}' {host}:9008/v1/status") == "401"
    pi.show("Built in")
    assert pi.run(f"{CURL} localhost:9008/v1/screen.txt") == "Built in"


def test_the_recipe_for_a_failed_unit_gets_the_send_token_from_systemd(pi):
    script, unit = "/usr/local/bin/sign-failed", "/run/systemd/system/sign-failed@.service"
    for path, words in [(script, "key=failed-"), (unit, "LoadCredential=")]:
        encoded = base64.b64encode(manual.recipes(words)[0].encode()).decode()
        pi.run(f"echo {encoded} | base64 -d >{path}")
    pi.run(f"chmod 755 {script}; systemctl daemon-reload")
    pi.run("systemctl start sign-failed@backup.service.service")
    message = "localhost:9008/v1/messages/failed-backup.service"
    assert "backup.service failed" in pi.run(f"{CURL} {message}")
    pi.run(f"{CURL} -X DELETE {message}")


def test_it_runs_unprivileged_and_confined(pi):
    pid = pi.property("MainPID")
    assert pi.run(f"stat -c %U /proc/{pid}") == "ledsignd"
    status = pi.run(f"cat /proc/{pid}/status")
    for line in ("CapBnd:\t0000000000000000", "NoNewPrivs:\t1", "Seccomp:\t2"):
        assert line in status
    pi.run("systemd-analyze security --threshold=15 ledsignd")
    assert pi.run("systemd-analyze verify --man=no /lib/systemd/system/ledsignd*") == ""


def test_it_starts_at_boot_with_no_sign_and_says_so(pi):
    pi.set_device(ADAPTER)
    pi.reboot()
    assert pi.property("ActiveState") == "active"
    pi.await_status("no such device")
    assert "no such device" in pi.journal("-p warning..warning")


def test_an_adapter_plugged_in_later_shows_text(pi, sim):
    pid = pi.property("MainPID")
    pi.plug()
    pi.await_status("is up")
    pi.show("Hello, world")
    sim.wait_for_lines(["Hello, world"])
    assert pi.property("MainPID") == pid


def test_what_was_written_while_unplugged_shows_after_a_replug(pi, sim):
    pi.unplug()
    pi.await_status("is down")
    assert "waiting" in pi.run(f"{CURL} -d Replugged localhost:9008/v1/text")
    pi.plug()
    sim.wait_for_text("Replugged", timeout=PATIENCE)


def test_a_reload_takes_a_new_token_without_a_restart(pi, sim):
    pid = pi.property("MainPID")
    pi.run("echo another-token >/etc/ledsignd/token; systemctl reload ledsignd")
    eventually(lambda: "Reloaded the configuration" in pi.journal())
    pi.show("Reloaded")
    sim.wait_for_lines(["Reloaded"])
    assert pi.property("MainPID") == pid
    assert "another-token" not in pi.journal()
    assert "/v1/text" not in pi.journal()


def test_a_bad_file_fails_the_reload_and_the_old_one_keeps_running(pi, sim):
    pid = pi.property("MainPID")
    pi.run(f"echo 'levle = info' >>{CONFIG}")
    assert pi.attempt("systemctl reload ledsignd")[0] != 0
    assert "levle" in pi.journal("-p err")
    pi.run(f"kill -HUP {pid}")
    pi.await_status("Reload refused")
    pi.show("Still here")
    sim.wait_for_lines(["Still here"])
    assert (pi.property("MainPID"), pi.property("ActiveState")) == (pid, "active")
    pi.run(f"sed -i /levle/d {CONFIG}; systemctl reload ledsignd")


def test_the_watchdog_restarts_a_daemon_that_has_stopped(pi, sim):
    assert pi.property("NRestarts") == "0"
    pi.run(f"{CURL} -d 'Woken' 'localhost:9008/v1/text?wait=saved'")
    sim.wait_for_text("Woken", timeout=PATIENCE)
    pi.run(f"kill -STOP {pi.property('MainPID')}")
    sim.fault("reboot")
    sim.wait_for(lambda: "Woken" not in sim.text())
    sim.wait_for_text("Woken", timeout=2 * PATIENCE)
    assert pi.property("NRestarts") == "1"
    assert "Watchdog timeout" in pi.journal()


def test_a_reboot_keeps_a_change_that_was_not_yet_saved(pi, sim):
    pi.run(f"{CURL} -d 'Old' 'localhost:9008/v1/text?wait=saved'")
    pi.show("After a reboot")
    pi.reboot()
    sim.fault("reboot")
    sim.wait_for(lambda: "After" not in sim.text())
    pi.plug()
    sim.wait_for_text("After a reboot", timeout=PATIENCE)


def test_a_power_cut_keeps_what_was_answered_as_saved(pi, sim):
    pi.run("sync")
    pi.run(f"{CURL} -d 'After a power cut' 'localhost:9008/v1/text?wait=saved'")
    pi.cut_power()
    sim.fault("reboot")
    sim.wait_for(lambda: "After" not in sim.text())
    pi.start("-device", "usb-serial,id=usb,chardev=sign,serial=SIGN")
    sim.wait_for_text("After a power cut", timeout=PATIENCE)


def test_an_upgrade_keeps_the_configuration_the_token_and_the_state(pi):
    kept = f"cat {CONFIG} /etc/ledsignd/token /etc/ledsignd/send-token"
    before, pid = pi.run(kept), pi.property("MainPID")
    pi.run("dpkg -i /root/next.deb")
    assert pi.run(kept) == before
    assert pi.property("MainPID") not in (pid, "0")
    assert pi.property("UnitFileState", "ledsignd-http.socket") == "disabled"
    assert "After a power cut" in pi.run(f"{CURL} localhost:9008/v1/pages/main")


def test_the_udev_example_names_the_adapter(pi):
    pi.run("sed s/YOUR-SERIAL/SIGN/ /usr/share/doc/ledsignd/examples/70-ledsignd.rules "
           ">/etc/udev/rules.d/70-ledsignd.rules; udevadm control --reload; "
           "udevadm trigger --settle /dev/ttyUSB*")
    assert "ID_MM_DEVICE_IGNORE=1" in pi.run("udevadm info /dev/ledsign")


def test_the_control_page_needs_no_token_and_no_checkout(pi):
    assert "<html" in pi.run("curl -sS --fail localhost:9008/")


def test_the_unit_allows_finding_a_broker_by_name(pi, sim):
    pi.run("systemd-run mosquitto")
    pi.run(f"sed -i 's/^#broker = .*/broker = sign/' {CONFIG}; systemctl reload ledsignd")
    eventually(lambda: '"connection":"up"' in pi.run(f"{CURL} localhost:9008/v1/status"))
    pi.run("mosquitto_pub -r -t ledsignd/sign/main/text -m 'Over MQTT'")
    sim.wait_for_text("Over MQTT", timeout=PATIENCE)
    pi.run(f"sed -i /^broker/d {CONFIG}")


def test_the_unit_allows_a_built_in_uart(pi, uart_sim):
    pi.set_device("/dev/ttyS1")
    pi.run("systemctl reload ledsignd")
    pi.await_status("up on /dev/ttyS1")
    pi.show("ttyS")
    uart_sim.wait_for_lines(["ttyS"])


def test_the_unit_allows_a_serial_server_by_name(pi, uart_sim):
    pi.set_device("tcp://sign:2000")
    pi.run("systemctl reload ledsignd")
    pi.await_status("Nothing is listening")
    pi.run("systemd-run socat TCP-LISTEN:2000,nodelay /dev/ttyS1,raw,echo=0")
    pi.await_status("up on tcp://sign:2000")
    pi.show("Over TCP")
    uart_sim.wait_for_lines(["Over TCP"])


def test_the_unit_allows_an_acm_adapter_plugged_in_later(pi):
    """qemu has no such adapter, so the kernel plays one, with the package's own sign behind it."""
    pi.set_device("/dev/ttyACM0")
    pi.run("systemctl reload ledsignd; modprobe dummy_hcd; modprobe g_serial")
    pi.run("systemd-run ledsign-sim --link /run/sign --no-view")
    eventually(lambda: pi.attempt("ls /run/sign /dev/ttyGS0")[0] == 0)
    pi.run("systemd-run socat /dev/ttyGS0,raw,echo=0 /run/sign")
    pi.await_status("up on /dev/ttyACM0")
    pi.show("ttyACM")


def test_a_port_that_is_taken_fails_the_start_and_says_why(pi):
    pi.run("systemctl stop ledsignd")
    assert pi.property("Result") == "success"
    pi.run("systemd-run --unit squatter --socket-property=ListenStream=9008 true")
    assert pi.attempt("systemctl start ledsignd")[0] != 0
    assert "9008" in pi.journal("-p err -n 5")
    pi.run("systemctl stop squatter.socket ledsignd")


def test_the_socket_units_start_the_daemon_on_demand(pi):
    pi.set_device("sim")
    pi.run("systemctl start ledsignd-http.socket ledsignd-raw.socket")
    assert pi.property("MainPID") == "0"
    pi.show("On demand")
    pi.run("systemd-run socat -u TCP:127.0.0.1:9009 /dev/null")
    eventually(lambda: '"raw_client":"127.0.0.1' in
               pi.run(f"{CURL} localhost:9008/v1/status").replace(" ", ""))


def test_an_upgrade_leaves_the_socket_units_running(pi):
    pi.run("dpkg -i /root/next.deb")
    assert pi.property("ActiveState", "ledsignd-http.socket") == "active"
    pi.show("Upgraded")


def test_an_open_socket_unit_is_refused_without_a_token(pi):
    pi.run(f"sed -i -E '/^(listen|token_file) =/d' {CONFIG}")
    assert pi.attempt("systemctl restart ledsignd")[0] != 0
    assert "token" in pi.journal("-p err -n 5")


def test_purging_leaves_nothing_behind(pi):
    pi.run("dpkg --purge ledsignd")
    assert pi.run("find /etc /var/lib -name '*ledsignd*' -not -name 70-ledsignd.rules") == ""
    assert pi.run("systemctl list-units --state=active --plain --no-legend 'ledsignd*'") == ""


def test_an_installation_from_source_runs_under_its_own_unit(pi, sim):
    pi.run("userdel ledsignd; cp -r /root/from-source/usr/local /usr; rm -r /root/from-source")
    pi.run(f"sed -i 's|^device = .*|device = {ADAPTER}|' /usr/local{CONFIG}")
    pi.run("systemd-sysusers; systemctl enable --now ledsignd")
    assert pi.run(f"readlink /proc/{pi.property('MainPID')}/exe") == "/usr/local/bin/ledsignd"
    pi.run("curl -sS --fail -d 'From source' localhost:9008/v1/text")
    sim.wait_for_text("From source", timeout=PATIENCE)
