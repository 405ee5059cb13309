"""A virtual machine under qemu, with no network card, a way to run commands, and a USB socket."""

import base64
import json
import socket
import subprocess
import time

PATIENCE = 600  # seconds; without KVM everything is slow
# What is left out only slows an emulated boot down.
KERNEL_ARGUMENTS = """root=/dev/vda rw console=ttyS0 quiet systemd.show_status=1 mitigations=off
    cryptomgr.notests systemd.mask=getty.target systemd.mask=timers.target
    systemd.mask=e2scrub_reap.service""".split()
QEMU = "qemu-system-x86_64 -nodefaults -display none -nic none -no-reboot -m 512".split()
KVM_TRIAL_SECONDS = 8


def kvm_works(kernel):
    """Inside another virtual machine, /dev/kvm can be there and yet never get a guest going.

    With no disk the kernel starts, panics and ends qemu, which takes KVM a second or two.
    """
    try:
        trial = subprocess.run([*QEMU, "-accel", "kvm", "-kernel", kernel, "-append", "panic=-1"],
                               stdin=subprocess.DEVNULL, capture_output=True,
                               timeout=KVM_TRIAL_SECONDS)
    except subprocess.TimeoutExpired:
        return False
    return trial.returncode == 0


class Machine:
    def __init__(self, image, folder, payload, ports):
        """`payload` is a tar file, which it sees as /dev/vdb. `ports` are arguments for qemu."""
        self.ports = ports
        self.folder = folder
        self.image = image
        self.payload = payload
        self.process = None
        self.accelerator = "kvm" if kvm_works(image / "vmlinuz") else "tcg"
        subprocess.run(["qemu-img", "create", "-q", "-f", "qcow2", "-F", "raw",
                        "-b", image / "disk.img", folder / "disk.qcow2"], check=True)

    def start(self, *more_arguments):
        """Returns when the boot is over."""
        self.agent, agent_end = connection()
        self.monitor, monitor_end = connection()
        with agent_end, monitor_end:
            self.process = subprocess.Popen([
                *QEMU, "-accel", self.accelerator,
                "-kernel", self.image / "vmlinuz", "-initrd", self.image / "initrd.img",
                "-append", " ".join(KERNEL_ARGUMENTS),
                "-drive", f"file={self.folder}/disk.qcow2,if=virtio",
                "-drive", f"file={self.payload},if=virtio,format=raw,readonly=on",
                "-serial", f"file:{self.folder}/console.log",
                "-device", "virtio-rng-pci", "-device", "qemu-xhci", "-device", "virtio-serial",
                "-chardev", f"socket,id=agent,fd={agent_end.fileno()}",
                "-device", "virtserialport,chardev=agent,name=agent",
                "-chardev", f"socket,id=monitor,fd={monitor_end.fileno()}",
                "-mon", "monitor,mode=control", *self.ports, *more_arguments,
            ], stdin=subprocess.DEVNULL, pass_fds=[agent_end.fileno(), monitor_end.fileno()])
        self.command("qmp_capabilities")
        try:
            assert self.agent.readline() == "ready\n", self.console()
        except TimeoutError:
            raise AssertionError(f"the machine did not boot:\n{self.console()}") from None

    def console(self):
        return (self.folder / "console.log").read_text(errors="replace")[-4000:]

    def cut_power(self):
        if self.process:
            self.process.kill()
            self.process.wait()
            self.agent.close()
            self.monitor.close()
        self.process = None

    def reboot(self):
        """Into a new qemu, with nothing in its USB socket: 7.2 can hang when it resets itself."""
        self.run("systemd-run --on-active=1 --timer-property=AccuracySec=1 systemctl reboot")
        assert self.process.wait(PATIENCE) == 0, self.console()
        self.cut_power()
        self.start()

    def command(self, name, **arguments):
        """One of qemu's own, through QMP."""
        print(json.dumps({"execute": name, "arguments": arguments}), file=self.monitor, flush=True)
        for line in self.monitor:
            answer = json.loads(line)
            assert "error" not in answer, answer
            if "return" in answer:
                return answer["return"]
        raise AssertionError("qemu has gone")

    def attempt(self, script):
        """Runs a shell script as root, and gives its status and output."""
        print(base64.b64encode(script.encode()).decode(), file=self.agent, flush=True)
        status, _, output = self.agent.readline().partition(" ")
        return int(status), base64.b64decode(output).decode(errors="replace").strip()

    def run(self, script):
        status, output = self.attempt(script)
        assert status == 0, f"{script}\n{output}"
        return output


def connection():
    """Our end as a text file, and qemu's as a socket."""
    ours, theirs = socket.socketpair()
    ours.settimeout(PATIENCE)
    with ours:
        return ours.makefile("rw"), theirs


def eventually(condition):
    deadline = time.monotonic() + PATIENCE / 4
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.25)
