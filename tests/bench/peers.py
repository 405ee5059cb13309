"""Runs Debian's LCDd and ser2net for comparison, on loopback and tuned for speed."""

import getpass
import glob
import shutil
import subprocess
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

from bench.tools import Tap, connect
from harness.daemon import free_port, wait_until


@contextmanager
def peer(command, config):
    """Gives the process and its address. {port}, {folder} and {config} are filled in."""
    def listening():
        assert process.poll() is None, log.read_text()
        try:
            connect(address).close()
        except ConnectionRefusedError:
            return False
        return True

    with tempfile.TemporaryDirectory() as folder:
        address, log = ("127.0.0.1", free_port()), Path(folder, "log")
        names = {"{port}": str(address[1]), "{folder}": folder, "{config}": f"{folder}/peer.yaml"}
        for name, value in names.items():
            command, config = command.replace(name, value), config.replace(name, value)
        Path(names["{config}"]).write_text(config)
        program, *arguments = command.split()
        program = shutil.which(program) or f"/usr/sbin/{program}"
        with log.open("w") as output:
            process = subprocess.Popen([program, *arguments], stdin=subprocess.DEVNULL,
                                       stdout=output, stderr=output)
        try:
            wait_until(listening, what=program)
            yield process, address
        finally:
            process.terminate()
            process.wait()


class Lcdd:
    """A client of LCDd with one screen of one string."""

    def __init__(self, process, address, tap):
        self.process, self.tap = process, tap
        self.socket = connect(address)
        self.socket.sendall(b"hello\nscreen_add s\nwidget_add s w string\n"
                            b"screen_set s -heartbeat off -priority foreground\n")
        self.show("Desk 0")
        tap.pump(2000)

    def show(self, text):
        self.socket.sendall(f'widget_set s w 1 1 "{text}"\n'.encode())


@contextmanager
def lcdd():
    config = """
        [server]
        DriverPath={drivers}/
        Driver=lcterm
        Bind=127.0.0.1
        Port={{port}}
        User={user}
        ServerScreen=no
        Heartbeat=off
        [lcterm]
        Device={device}
        Size=24x4
    """
    with closing(Tap()) as tap:
        config = config.format(drivers=glob.glob("/usr/lib/*/lcdproc")[0], user=getpass.getuser(),
                               device=tap.path)
        with peer("LCDd -f -s 0 -c {config}", config) as (process, address):
            yield Lcdd(process, address, tap)


def ser2net(device):
    """By default it holds bytes back to gather them, which is turned off here."""
    return peer("ser2net -n -u -P {folder}/pid -c {config}", f"""connection: &sign
  accepter: tcp(nodelay),127.0.0.1,{{port}}
  connector: serialdev,{device},9600n81,local,nobreak
  options:
    chardelay: false
    kickolduser: true
""")
