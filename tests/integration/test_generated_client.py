"""A client made from /openapi.json by openapi-typescript, with its defaults, calls the daemon."""

import json
import shutil
import subprocess
from pathlib import Path

from harness.manual import ROOT

MODULES = ROOT / "www/node_modules"
TOKEN = "the-full-token-0123456789"


def test_it_compiles_and_does_what_it_says(start_daemon, tmp_path):
    def run(*words):
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    (tmp_path / "token").write_text(TOKEN)
    daemon = start_daemon({"http.token_file": tmp_path / "token"})
    daemon.headers["Authorization"] = f"Bearer {TOKEN}"
    (tmp_path / "openapi.json").write_bytes(daemon.get("/openapi.json").body)
    (tmp_path / "package.json").write_text('{"type": "module"}')
    (tmp_path / "node_modules").symlink_to(MODULES)
    shutil.copy(Path(__file__).with_name("data") / "client.ts", tmp_path)

    run(MODULES / ".bin/openapi-typescript", "openapi.json", "-o", "api.ts")
    run(MODULES / ".bin/tsc", "--strict", "--skipLibCheck", "--module", "nodenext", "client.ts")
    said = run("node", "--input-type=module", "-e", "import {use} from './client.js';"
               f"console.log(JSON.stringify(await use('{daemon.url}', '{TOKEN}')))")
    assert json.loads(said) == {
        "lines": ["Hello"], "settings": [False, 40], "pages": ["main", "lab"],
        "message": [True, "Door"], "queued": 202, "notified": True, "refused": [400, "brightness"]}
