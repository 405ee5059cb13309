"""Servers on loopback for `device = tcp://`: Debian's ser2net, and stand-ins that misbehave."""

import ctypes
import queue
import shutil
import socket
import struct
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path

from harness.daemon import environment, free_port, wait_until

SO_ATTACH_FILTER = 26


def is_listening(port):
    """Without connecting, which a server would take for a client."""
    return f"0100007F:{port:04X} 00000000:0000 0A" in Path("/proc/net/tcp").read_text()


class Program:
    """A real server, which keeps its port through a restart. Subclasses set `command`."""

    def __init__(self, folder, name):
        self.port = free_port()
        self.url = f"tcp://127.0.0.1:{self.port}"
        self.path = shutil.which(name) or f"/usr/sbin/{name}"
        self.config = folder / f"{name}-{self.port}.conf"
        self.log = folder / f"{name}-{self.port}.log"
        self.command = []
        self.process = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *exception):
        self.kill()

    def start(self):
        # With a D-Bus to talk to, ser2net would start an mDNS client.
        env = environment({"DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.log}.no-bus"})
        with open(self.log, "wb") as log:
            self.process = subprocess.Popen(
                self.command, env=env, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        try:
            wait_until(lambda: is_listening(self.port), what=self.log.read_bytes)
        except BaseException:
            self.kill()
            raise

    def kill(self):
        process, self.process = self.process, None
        if process:
            process.kill()
            process.wait()


class Ser2net(Program):
    """Serves the serial port at `device`, set up as docs/hardware/network.md says."""

    def __init__(self, folder, device, baud, accepter="tcp", banner=None):
        super().__init__(folder, "ser2net")
        self.config.write_text(
            "%YAML 1.1\n---\nconnection: &sign\n"
            f"  accepter: {accepter}(nodelay),127.0.0.1,{self.port}\n"
            f"  connector: serialdev,{device},{baud}n81,local\n"
            "  options:\n"
            "    chardelay: false\n"
            "    kickolduser: true\n" + (f"    banner: {banner}\n" if banner else ""))
        self.command = [self.path, "-d", "-u", "-c", self.config]


class Server:
    """Calls `serve` with each connection, in a thread, and then closes the connection."""

    def __init__(self, serve):
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"tcp://127.0.0.1:{self._listener.getsockname()[1]}"
        self.connections = []
        threading.Thread(target=self._accept, args=(serve,), daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for each in [self._listener, *self.connections]:
            with suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self, serve):
        def run(connection):
            with connection, suppress(OSError):
                serve(connection)

        with suppress(OSError):
            while True:
                connection, _ = self._listener.accept()
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.connections.append(connection)
                threading.Thread(target=run, args=(connection,), daemon=True).start()


def read_all(connection):
    return connection.makefile("rb").read()


def vanish(connection):
    """Drops every packet that comes for this socket from now on, as a pulled cable would."""
    accept_nothing = ctypes.create_string_buffer(struct.pack("HBBI", 0x06, 0, 0, 0))
    program = struct.pack("HP", 1, ctypes.addressof(accept_nothing))
    connection.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER, program)


def relay_to(port, round_trip=0, alter=bytes):
    """A `serve` for Server that passes everything on to a port, through `alter`, and back."""
    def carry(source, sink, change=bytes):
        chunks = queue.SimpleQueue()

        def deliver():
            with suppress(OSError):
                for due, chunk in iter(chunks.get, None):
                    time.sleep(max(0, due - time.monotonic()))
                    sink.sendall(chunk)
                sink.shutdown(socket.SHUT_WR)

        delivering = threading.Thread(target=deliver, daemon=True)
        delivering.start()
        with suppress(OSError):
            while chunk := source.recv(4096):
                chunks.put((time.monotonic() + round_trip / 2, change(chunk)))
        chunks.put(None)
        delivering.join()

    def serve(near):
        with socket.create_connection(("127.0.0.1", port)) as far:
            far.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=carry, args=(near, far, alter), daemon=True).start()
            carry(far, near)
    return serve
