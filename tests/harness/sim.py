"""Runs ledsign-sim for a test, and reads and disturbs the sign through its control socket."""

import json
import os
import select
import shutil
import socket
import subprocess
import tempfile
import threading
import time
from pathlib import Path

TIMEOUT = 20
POLL_INTERVAL = 0.02


def program(name):
    """The path of a built program, in the folder that LEDSIGND_BUILD names."""
    default = Path(__file__).resolve().parents[2] / "build"
    return Path(os.environ.get("LEDSIGND_BUILD", default)).resolve() / name


def flags(options):
    """`no_pacing=True, display=["A:WD1x8", "B:WD1x8"], slow_ppm=(0, 9)` as a command line."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, tuple):
            value = ",".join(map(str, value))
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            for each in value if isinstance(value, list) else [value]:
                words += [flag, str(each)]
    return words


class SimError(Exception):
    """ledsign-sim refused a command."""


class Sim:
    """A software sign on a pty at `path`. The keyword options are the flags of ledsign-sim.

    Closing it fails the test if the host breached the manual in a way that the test did not name
    to `expect_breach` or `allow_breach`. docs/code/simulator.md describes the answers.
    """

    def __init__(self, **options):
        # Not pytest's tmp_path, which can be too long for the address of a socket.
        self._folder = Path(tempfile.mkdtemp(prefix="sim-"))
        options = {"link": self._folder / "sign", "control": self._folder / "control", **options}
        self.path = str(options["link"])
        self.control = str(options["control"])
        self._lock = threading.RLock()
        self._breaches = []
        self._allowed = set()
        self._expected = set()
        self._tapes = {"received": bytearray(), "sent": bytearray()}
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(TIMEOUT)
        self._answers = self._socket.makefile("rb")
        self._closed = False
        with open(self._folder / "log", "wb") as log:
            self.process = subprocess.Popen(
                [program("ledsign-sim"), *flags(options)],
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log,
            )
        output = self.process.stdout
        if not (select.select([output], [], [], TIMEOUT)[0] and output.readline()):
            raise AssertionError(f"ledsign-sim did not start:\n{self._stop()}")
        self._socket.connect(self.control)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def command(self, *words):
        """Gives one command of the control socket, and returns its answer."""
        with self._lock:
            self._socket.sendall(" ".join(map(str, words)).encode() + b"\n")
            line = self._answers.readline()
        assert line, f"ledsign-sim has gone:\n{self.log()}"
        answer = json.loads(line)
        if "error" in answer:
            raise SimError(f"{words}: {answer}")
        return answer

    # Reading the sign

    def state(self):
        """Byte counts and the like, and under "units" each sign's text and registers."""
        return self.command("state")

    def unit(self, unit=0):
        """One sign's size, `lit`, `lines` and registers, such as `contrast`."""
        return self.state()["units"][unit]

    def screen(self, unit=0):
        """The same, with `codes`, `attributes`, `colors`, `blink` and `dots` by [row][column]."""
        return self.command("screen", unit)

    def lines(self, unit=0):
        """The text, padded to the width. User character n is chr(0xE000 + n)."""
        return self.unit(unit)["lines"]

    def text(self, unit=0):
        """The words on the sign, with one space between any two."""
        return " ".join(" ".join(self.lines(unit)).split())

    def picture(self, unit=0):
        """The light of every dot at this instant, by [y][x]: 0xRRGGBB, or 0 if it is off."""
        return self.command("picture", unit)["dots"]

    def glyph(self, code):
        """The eight rows of a user or ROM character. Bit 4 is the leftmost dot."""
        return self.command("glyph", code)["dots"]

    def png(self, path, unit=0):
        self.command("png", unit, Path(path).resolve())

    def received(self):
        """Every byte that the host has sent so far."""
        return self._tape("received")

    def sent(self):
        """Every byte that the sign has sent so far."""
        return self._tape("sent")

    def _tape(self, name):
        with self._lock:
            while True:
                answer = self.command(name)
                assert not answer["lost"], f"{answer['lost']} bytes were not taken in time"
                self._tapes[name] += bytes.fromhex(answer["hex"])
                if not answer["more"]:
                    return bytes(self._tapes[name])

    def log(self):
        return (self._folder / "log").read_text(errors="replace")

    # Waiting

    def wait_for(self, predicate, timeout=TIMEOUT, what="the condition"):
        """Returns the first true result of `predicate`, which takes this Sim or no argument."""
        code = getattr(predicate, "__code__", None)
        bound = len(getattr(predicate, "__defaults__", None) or ()) + hasattr(predicate, "__self__")
        arguments = [self] if code and code.co_argcount > bound else []
        deadline = time.monotonic() + timeout
        while not (result := predicate(*arguments)):
            if time.monotonic() > deadline:
                shown = [unit["lines"] for unit in self.state()["units"]]
                raise AssertionError(
                    f"gave up waiting for {what}; the sign shows {shown}\n{self.log()}"
                )
            time.sleep(POLL_INTERVAL)
        return result

    def wait_for_text(self, text, unit=0, timeout=TIMEOUT):
        """Waits until `text` stands in a line, or wrapped over several. Returns the lines."""
        def lines_with_text():
            lines = self.lines(unit)
            found = text in "\n".join(lines) or text in " ".join(" ".join(lines).split())
            return lines if found else None
        return self.wait_for(lines_with_text, timeout, repr(text))

    def wait_for_lines(self, lines, unit=0, timeout=TIMEOUT):
        """Waits until the sign shows just these lines, blanks to the right and below aside."""
        def trim(rows):
            return "\n".join(row.rstrip() for row in rows).rstrip()
        self.wait_for(lambda: trim(self.lines(unit)) == trim(lines), timeout, repr(lines))

    # Disturbing it

    def fault(self, name, argument=0):
        """reboot, drop-sent, flip-sent, drop-reply, flip-reply, late-reply, noise, overflow,
        dead-transmitter or echo."""
        self.command("fault", name.replace("_", "-"), int(argument))

    def unplug(self):
        self.command("unplug")

    def replug(self):
        self.command("replug")

    def press_keys(self, mask):
        self.command("keys", mask)

    def flash(self, clock, how):
        """Holds flash clock 1 or 2 "active" or "inactive", or sets it "running"."""
        self.command("flash", clock, how)

    def set_speed(self, factor):
        self.command("speed", factor)

    def skip(self, seconds):
        """Moves the sign's clock on in one jump."""
        self.command("skip", seconds)

    # Breaches

    def breaches(self):
        """Every breach so far."""
        with self._lock:
            self._breaches += self.command("breaches")["breaches"]
            return list(self._breaches)

    def allow_breach(self, *kinds):
        """Lets breaches of these kinds pass, whether or not there are any."""
        self._allowed.update(kinds)

    def expect_breach(self, kind):
        """Asks for a breach, before or after causing it: closing fails unless there was one."""
        self._expected.add(kind)
        self.allow_breach(kind)

    def wait_for_breach(self, kind, timeout=TIMEOUT):
        """Asks for a breach, waits for it and returns it."""
        self.allow_breach(kind)
        return self.wait_for(
            lambda: next((each for each in self.breaches() if each["kind"] == kind), None),
            timeout, f"a breach of kind {kind}",
        )

    def close(self):
        if self._closed:
            return
        try:
            for kind in self._expected:
                self.wait_for_breach(kind)
            # What the host sent last is judged too, without waiting for the wire.
            self.set_speed(1000)
            self.wait_for(lambda: not self.state()["backlog"], what="the wire to empty")
            unasked = [each for each in self.breaches() if each["kind"] not in self._allowed]
        finally:
            log = self._stop()
        assert self.process.returncode == 0, f"ledsign-sim failed:\n{log}"
        assert not unasked, f"the host breached the sign's manual: {unasked}"

    def _stop(self):
        self._closed = True
        self._answers.close()
        self._socket.close()
        self.process.terminate()
        try:
            self.process.wait(TIMEOUT)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.process.stdout.close()
        log = self.log()
        shutil.rmtree(self._folder)
        return log
