"""Sets up daemons that a client, or a slow reader of the log, might be able to block."""

import os
import re
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from harness.daemon import Daemon, environment


@contextmanager
def unread_log(settings=None, env=None, ends=None):
    """A daemon that logs every request, to a pipe or to `ends`, which is read only at the start.

    `daemon.log_reader` is the other end.
    """
    reader, writer = ends or os.pipe()
    settings = {"log.level": "debug", **(settings or {})}
    with Daemon(settings, env=env, start=False) as daemon, open(reader, "rb", 0) as log:
        daemon.process = subprocess.Popen(daemon.command(), env=environment(daemon.env),
                                          stdin=subprocess.DEVNULL, stdout=writer, stderr=writer)
        os.close(writer)
        daemon.log_reader = log
        while not (found := re.search(rb"Listening on (\S+)", line := log.readline())):
            assert line, "ledsignd ended"
        daemon.url = found[1].decode()
        yield daemon
        daemon.stop()


@contextmanager
def tls_daemon(settings=None, env=None):
    """With RSA, whose handshake costs the most. `daemon.certificate` is the file to trust."""
    with tempfile.TemporaryDirectory() as folder:
        certificate, key = Path(folder, "cert.pem"), Path(folder, "key.pem")
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=sign",
             "-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key],
            check=True, capture_output=True)
        settings = {"http.tls_cert_file": certificate, "http.tls_key_file": key, **(settings or {})}
        with Daemon(settings, env=env, wait_for_link=False) as daemon:
            daemon.certificate = certificate
            yield daemon
