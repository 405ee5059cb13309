"""Runs Debian's LCDd on loopback, and reads what its display drivers put out."""

import os
import pty
import re
import socket
import threading
import tty
from contextlib import suppress
from pathlib import Path

from harness.daemon import TIMEOUT, wait_until
from harness.network import Program

KEYS = {"Up": b"A", "Down": b"B", "Enter": b"C", "F1": b"D", "Escape": b"E"}
BACKLIGHT_ON, BACKLIGHT_OFF = b"\xfeB", b"\xfeF"


class Lcdd(Program):
    """Its `text` driver prints each frame. With `keypad`, a second driver takes a pty for a Matrix
    Orbital display, which has keys and a backlight.
    """

    def __init__(self, folder, size="20x4", keypad=False):
        super().__init__(folder, "LCDd")
        self.command = ["stdbuf", "-oL", self.path, "-c", self.config]
        self.size = size
        self._pty = pty.openpty() if keypad else ()
        self._from_display_driver = bytearray()
        if keypad:
            tty.setraw(self._pty[1])
            threading.Thread(target=self._read_pty, daemon=True).start()

    def __exit__(self, *exception):
        super().__exit__()
        for end in self._pty[::-1]:
            os.close(end)

    def _read_pty(self):
        with suppress(OSError):
            while chunk := os.read(self._pty[0], 4096):
                self._from_display_driver += chunk

    def start(self):
        drivers = next(Path("/usr/lib").glob("*/lcdproc/text.so")).parent
        lines = [
            "[server]", f"DriverPath={drivers}/", "Driver=text", "Driver=MtxOrb" * bool(self._pty),
            "Bind=127.0.0.1", f"Port={self.port}", "Foreground=yes", "ReportToSyslog=no",
            "FrameInterval=50000", "[menu]", "MenuKey=Escape", "EnterKey=Enter", "UpKey=Up",
            "DownKey=Down", "[text]", f"Size={self.size}",
        ]
        if self._pty:
            lines += ["[MtxOrb]", f"Device={os.ttyname(self._pty[1])}", f"Size={self.size}",
                      "Type=lkd", "hasAdjustableBacklight=no",
                      *(f"KeyMap_{letter.decode()}={name}" for name, letter in KEYS.items())]
        self.config.write_text("\n".join(lines) + "\n")
        super().start()

    def frames(self):
        """Each one so far, as rows without their trailing blanks, in ISO 8859-1."""
        rows = int(self.size.split("x")[1])
        found = re.findall(rb"\+\n((?:\|.*\|\n){%d})\+" % rows, self.log.read_bytes())
        return [[row[1:-1].decode("latin-1").rstrip(" ") for row in frame.split(b"\n")[:-1]]
                for frame in found]

    def lines(self):
        return (self.frames() or [[]])[-1]

    def wait_for_lines(self, *lines):
        """Waits until the display shows just these, with nothing below."""
        wait_until(lambda: "\n".join(self.lines()).rstrip() == "\n".join(lines),
                   what=lambda: f"{lines}; the display shows {self.lines()}")

    def is_backlit(self):
        output = bytes(self._from_display_driver)
        return output.rfind(BACKLIGHT_ON) > output.rfind(BACKLIGHT_OFF)

    def press(self, key):
        os.write(self._pty[0], KEYS[key])

    def other_client(self, priority, text):
        """A socket, whose screen stays until it is closed."""
        client = socket.create_connection(("127.0.0.1", self.port), timeout=TIMEOUT)
        client.sendall(f"hello\nscreen_add s\nscreen_set s -priority {priority} -heartbeat off\n"
                       f"widget_add s w string\nwidget_set s w 1 1 {{{text}}}\n".encode())
        return client
