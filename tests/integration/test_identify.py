"""--identify on a port. What the bytes become at a wrong rate is tested in tests/unit/drivers."""

import os

import pytest

from harness.daemon import free_port, run_ledsignd
from harness.network import Ser2net
from harness.sim import program


def identify(device, driver, *more, env=None):
    return run_ledsignd("--identify", "--device", device, "--driver", driver, *more, env=env)


def on_adapter(**variables):
    """See harness/adapter.c."""
    return {"LD_PRELOAD": program("tests/adapter.so"), **variables,
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


@pytest.mark.parametrize("driver, options, shown, size", [
    ("edf", {"panels": 2, "baud": 6250}, "Panel 1 Panel 2 6250 6250", (16, 4)),
    ("edc", {"baud": 38400, "low_byte_first": True, "framing": "32bit"}, "38400", (20, 2)),
    ("qedd9008", {}, "Tile 1 Tile 2 Tile 3 12500 12500 12500 alt no alt no alt no", (24, 4)),
])
def test_the_sign_says_what_it_is_and_the_printed_configuration_drives_it(
        start_sim, tmp_path, driver, options, shown, size):
    sim = start_sim(model=driver, **options)
    # Finding an EDC's word boundary takes words that are no command.
    sim.allow_breach("wrong-baud", *["unknown-command"] * (driver == "edc"))
    done = identify(sim.path, driver)
    assert done.returncode == 0, done
    sim.wait_for(lambda: sim.text() == shown, what=shown)

    (tmp_path / "pasted.conf").write_text(done.stdout)
    done = run_ledsignd("--probe", "--config", tmp_path / "pasted.conf")
    assert done.returncode == 0 and "%d columns by %d rows" % size in done.stdout, done


def test_wall_displays_show_their_addresses_at_the_one_rate_that_the_adapter_has(
        start_sim, tmp_path):
    sim = start_sim(model="walldisplay", baud=19200, display=["C:WD1x8", "Y:MCWD1x16"])
    done = identify(sim.path, "walldisplay", env=on_adapter(ADAPTER_BAUD="19200"))
    assert done.returncode == 0 and "cannot do 2400 baud" in done.stderr, done
    sim.wait_for_lines(["C19200 8"])
    sim.wait_for_lines(["Y19200 8......16"], unit=1)
    assert sim.unit(1)["eeprom_writes"] == 0
    (tmp_path / "pasted.conf").write_text(done.stdout)
    assert run_ledsignd("--check-config", "--config", tmp_path / "pasted.conf").returncode == 0


def test_dtr_toggles_so_that_a_control_board_wakes(start_sim, tmp_path):
    sim, log = start_sim(), tmp_path / "dtr"
    log.touch()
    done = identify(sim.path, "edf", "--set", "sign.flash_hz=20", env=on_adapter(ADAPTER_LOG=log))
    assert done.returncode == 0 and "HLHL" in log.read_text(), done


def test_behind_a_serial_server_only_the_configured_rate_is_tried(start_sim, tmp_path):
    sim = start_sim(panels=1)
    with Ser2net(tmp_path, sim.path, 12500) as server:
        done = identify(server.url, "edf")
        assert done.returncode == 0 and "8 columns by 4 rows" in done.stdout, done
        heard = sim.received()
        done = identify(server.url, "edf", "--set", "sign.baud=6250")
        assert done.returncode == 1 and "Leaving out 6250 baud" in done.stderr, done
        assert sim.received() == heard


def test_the_original_firmware_is_not_taken_for_edf(start_sim):
    sim = start_sim(model="qedd9008")
    sim.allow_breach("wrong-baud", "unknown-command", "stray-data")
    done = identify(sim.path, "edf")
    assert (done.returncode, done.stdout) == (1, "") and "--driver qedd9008" in done.stderr, done


def test_a_port_that_the_daemon_holds_is_left_alone(rig):
    daemon, sim = rig
    done = identify(sim.path, "edf")
    assert done.returncode == 1 and "held by another program" in done.stderr, done
    daemon.show("Still here")


@pytest.mark.parametrize("device, driver, words", [
    ("sim", "edf", "give --device"),
    ("/dev/no-such-port", "edc", "no such device"),
    ("tcp://127.0.0.1:%d", "edf", "Nothing is listening"),
    ("tcp://127.0.0.1:%d", "lcdd", "use --probe"),
])
def test_what_cannot_be_identified_says_why(device, driver, words):
    done = identify(device.replace("%d", str(free_port())), driver)
    assert (done.returncode, done.stdout) == (1, "") and words in done.stderr, done
