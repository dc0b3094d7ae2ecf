"""Debian's nginx with its stock site, set up by the commands of docs/deployment.md, before two replicas."""

import os
import re
import shutil
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from benchmarks.server import ROOT, app_command, free_port, plain_command, serving

STOCK = Path("/etc/nginx")


def copy_stock_configuration(folder):
    if not (STOCK / "sites-available/default").exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("this nginx is not Debian's")
    for name in ("conf.d", "snippets", "sites-available", "sites-enabled", "html"):
        (folder / name).mkdir()
    for name in ("nginx.conf", "mime.types", "sites-available/default"):
        shutil.copy(STOCK / name, folder / name)
    (folder / "sites-enabled/default").symlink_to(folder / "sites-available/default")
    (folder / "html/index.html").write_text("The stock site")


def follow_the_docs(folder):
    """Run the steps that change the configuration, and return the variable with which they start the app."""
    section = (ROOT / "docs/deployment.md").read_text("utf-8").partition("## Behind a reverse proxy")[2]
    *steps, reload, start = re.search(r"```sh\n(.*?)```", section, re.DOTALL)[1].splitlines()
    assert reload == "sudo nginx -s reload"
    for step in steps:
        subprocess.run(
            step.removeprefix("sudo ").replace(str(STOCK), str(folder)), shell=True, check=True, cwd=ROOT
        )
    return dict([start.split()[0].split("=")])


def confine(folder, port, replicas):
    """Move every path into `folder`, and every address to a free port on loopback."""
    changes = {
        r"/etc/nginx|/var/log/nginx|/var/cache|/var/www|/run(?=/)": str(folder),
        r"listen \[::\]:80.*": "",
        r"listen 80\b": f"listen 127.0.0.1:{port}",
        r"server 127.0.0.1:8501;": "".join(f"server 127.0.0.1:{replica};" for replica in replicas),
    }
    for path in (folder / "nginx.conf", *folder.glob("*/pesl1.conf"), folder / "sites-available/default"):
        text = path.read_text("utf-8")
        for old, new in changes.items():
            text = re.sub(old, new, text)
        path.write_text(text, "utf-8")
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "conf.d/scratch.conf").write_text("".join(f"{kind}_temp_path {kind};" for kind in kinds))


def add_https(folder, port, openssl):
    """Let the stock site listen on `port` too, with a certificate that it signs itself."""
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=127.0.0.1"
    files = ["-keyout", folder / "key.pem", "-out", folder / "cert.pem"]
    subprocess.run([openssl, *request.split(), *files], check=True, capture_output=True)
    with (folder / "snippets/pesl1.conf").open("a") as site:
        site.write(f"listen 127.0.0.1:{port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem;")


@contextmanager
def behind_nginx(require, variables=None, https=False):
    """Yield the app's public address. `variables` are added to the replicas' environment."""
    nginx, port, replicas = require("/usr/sbin/nginx", "nginx"), free_port(), [free_port(), free_port()]
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)  # nginx's workers run as another user
        copy_stock_configuration(folder)
        environment = os.environ | follow_the_docs(folder) | (variables or {})
        confine(folder, port, replicas)
        if https:
            add_https(folder, secure_port := free_port(), require("openssl"))
        for command, replica in zip((app_command, plain_command), replicas, strict=True):
            stack.enter_context(
                serving(command(replica), f"http://127.0.0.1:{replica}/pesl1", env=environment)
            )
        url = f"http://127.0.0.1:{port}/pesl1"
        stack.enter_context(
            serving([nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr", "-g", "daemon off;"], url)
        )
        yield f"https://127.0.0.1:{secure_port}/pesl1" if https else url
