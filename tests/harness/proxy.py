"""A reverse proxy that puts a daemon under a sub-path, and a dashboard that frames it."""

import http.client
import threading
from contextlib import closing, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from harness.daemon import TIMEOUT

PREFIX = "/office/sign"


class Hold:
    """Keeps the daemon's next answer to one request back, until the block ends."""

    def __init__(self, proxy, method, path):
        self.reached, self.released = threading.Event(), threading.Event()
        proxy.holds[f"{method} {PREFIX}{path}"] = self

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.released.set()

    def wait(self):
        assert self.reached.wait(TIMEOUT), "the request was never made"


class Handler(BaseHTTPRequestHandler):
    def forward(self):
        if not self.path.startswith(PREFIX + "/"):
            return self.answer_stray()
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        with closing(http.client.HTTPConnection(*self.server.upstream)) as upstream, suppress(
            OSError, http.client.HTTPException
        ):
            upstream.request(
                self.command, self.path.removeprefix(PREFIX), body or None, dict(self.headers)
            )
            answer = upstream.getresponse()
            hold = self.server.holds.pop(f"{self.command} {self.path.split('?')[0]}", None)
            if hold:
                hold.reached.set()
                hold.released.wait(2 * TIMEOUT)
            self.send_response_only(answer.status)
            for name, value in answer.headers.items():
                if name not in ("Transfer-Encoding", "Connection"):
                    self.send_header(name, value)
            self.end_headers()
            while chunk := answer.read1():
                self.wfile.write(chunk)

    def answer_stray(self):
        page = self.server.pages.get(self.path)
        if page is None:
            self.server.strays.append(self.path)
        self.send_response_only(404 if page is None else 200)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write((page or "").encode())

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = forward


@contextmanager
def proxy_for(daemon):
    """Its `pages` are HTML of its own by path, and its `strays` the requests for anything else."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.socket.listen(64)
        server.upstream, server.pages, server.strays = daemon.address, {}, []
        server.holds = {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
