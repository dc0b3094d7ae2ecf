"""The ways to install the project, each in a new environment outside the checkout."""

import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.server import ROOT, free_port, serving
from benchmarks.static_site import hosting

pytestmark = pytest.mark.installs

IS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0


@pytest.fixture
def folder():
    """An empty folder that any user may read."""
    with tempfile.TemporaryDirectory() as name:
        os.chmod(name, 0o755)
        yield Path(name)


def new_environment(folder, python=sys.executable):
    """Make a virtual environment, and return variables that put it first on the path."""
    subprocess.run([python, "-m", "venv", "--without-pip", folder / "venv"], check=True)
    pip = [sys.executable, "-m", "pip", "--python", folder / "venv/bin/python"]
    subprocess.run([*pip, "install", "--quiet", "pip"], check=True)
    return os.environ | {"PATH": f"{folder / 'venv/bin'}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": ""}


def check_the_app(visit, url, process):
    listening = [c.laddr.ip for c in psutil.Process(process.pid).net_connections() if c.status == "LISTEN"]
    assert listening == ["127.0.0.1"]
    tab = visit(url).tour()
    expect(tab.page.get_by_test_id("stSidebarNav")).to_have_count(0)
    tab.page.close()
    tab = visit(f"{url}/Table?extra=pes-multistage")  # this one needs a worker process
    expect(tab.page.get_by_role("cell", name="PES-ℓ1 multistage")).to_be_visible()
    chosen = tab.page.get_by_role("button", name="PES-ℓ1 multistage")
    expect(chosen).to_have_css("color", "rgb(11, 108, 179)")  # the theme's primary colour
    tab.page.close()


def check_the_figures(run, folder):
    names = [*(f"figure-{number:02}.pdf" for number in range(1, 11)), "figures.tex", "table1.tex"]
    listed = run("pesl1", "figures", "-o", "paper", "--trials", "2", "--seed", "4").splitlines()
    assert sorted(listed) == [f"paper/{name}" for name in names]
    assert all((folder / "paper" / name).read_bytes().startswith(b"%PDF") for name in names[:10])
    assert "2 trials, with seed 4" in (folder / "paper/table1.tex").read_text()


def check_the_site(run, visit, folder):
    selection = ["--signals=blocks", "--noise=20", "--methods=pes-wavelet", "--steps=haar", "--trials=2"]
    run("pesl1", "site", "-o", "www", *selection)
    with hosting(folder / "www") as url:
        page = visit(url, settle=False).page
        expect(page.locator(".numbers")).to_contain_text("13.88 dB")
        expect(page.locator(".bench .js-plotly-plot")).to_have_count(4)
        page.get_by_role("link", name="Lesson", exact=True).click()
        expect(page.locator("#haar .js-plotly-plot")).to_be_visible()
        page.close()


def check_the_rules(run, visit, url, rules):
    """The file's rule gives what the same formula gives, in the library, both commands and the app."""
    code = "import mine, numpy as np, pesl1_core as p; x = np.random.default_rng(0).normal(size=99);"
    code += "np.savetxt('x.txt', x); print(*p.denoise(x, mine.two_sigma).signal == p.denoise(x, 'formula').signal)"
    assert set(
        run("python", "-c", f"import sys; sys.path.append({str(rules.parent)!r}); {code}").split()
    ) == {"True"}
    assert run("pesl1", "denoise", "x.txt", "--rules", rules) == run(
        "pesl1", "denoise", "x.txt", "--rule=2*sigma"
    )
    assert "two_sigma" in run("pesl1", "table", "--trials=2", "--rules", rules)
    tab = visit(f"{url}/Compare?methods=two_sigma,formula&contest=1")
    expect(tab.page.get_by_text("These draws cannot tell")).to_be_visible()
    tab.page.close()


def test_the_wheel_and_the_repository_install_a_working_command(visit, folder, rule_file):
    environment = new_environment(folder)
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT], check=True)

    def run(*command):
        return subprocess.check_output(command, cwd=folder, env=environment, text=True)

    for source in (next((folder / "dist").glob("*.whl")), f"git+{ROOT.as_uri()}"):
        run("pip", "install", "--quiet", "-c", ROOT / "constraints.txt", source)
        packages = Path(run("python", "-c", "import pesl1_core; print(pesl1_core.__file__)")).parents[1]
        assert packages.is_relative_to(folder)
        assert not [*packages.glob("app"), *packages.glob("app.py"), *packages.glob("pages")]
        port = free_port()
        url = f"http://127.0.0.1:{port}"
        command = ["pesl1", "app", "--port", str(port), *["--rules", rule_file()] * isinstance(source, Path)]
        with serving(command, url, cwd=folder, env=environment) as process:
            if isinstance(source, Path):
                check_the_app(visit, url, process)
                check_the_rules(run, visit, url, rule_file())
            else:  # pip makes the same wheel of it, so one page is enough
                expect((page := visit(url).page).locator(".pesl1-chart .main-svg").first).to_be_visible()
                page.close()
        if isinstance(source, Path):
            check_the_figures(run, folder)
            check_the_site(run, visit, folder)
        run("pip", "uninstall", "--quiet", "--yes", "pesl1")


def dockerfile():
    lines = (ROOT / "Dockerfile").read_text().splitlines()
    return [line.split(" ", 1) for line in lines if line and not line.startswith("#")]


def copy(sources, target):
    allowed = (ROOT / ".dockerignore").read_text().splitlines()
    target.mkdir(parents=True, exist_ok=True)
    for source in sources:
        assert f"!{source}" in allowed
        if (ROOT / source).is_dir():
            shutil.copytree(
                ROOT / source, target, ignore=shutil.ignore_patterns("__pycache__"), dirs_exist_ok=True
            )
        else:
            shutil.copy(ROOT / source, target)


def test_the_dockerfiles_steps_give_a_working_app(visit, folder):
    # Root's own Python may lie in a home folder that the Dockerfile's user cannot enter.
    environment = new_environment(folder, "/usr/bin/python3" if IS_ROOT else sys.executable)
    work, steps = folder, dict(dockerfile())
    for instruction, text in dockerfile():
        if instruction == "ENV":
            environment |= dict(pair.split("=") for pair in shlex.split(text))
        elif instruction == "WORKDIR":
            work = folder / text.lstrip("/")
        elif instruction == "COPY":
            *sources, target = text.split()
            copy(sources, work / target)
        elif instruction == "RUN":
            subprocess.run(text, shell=True, check=True, cwd=work, env=environment)
        else:
            assert instruction in {"FROM", "USER", "EXPOSE", "HEALTHCHECK", "CMD"}

    port = free_port()
    url = f"http://127.0.0.1:{port}"
    environment |= {"PORT": str(port), "ADDRESS": "127.0.0.1", "HOME": "/nonexistent"}
    user, group = map(int, steps["USER"].split(":"))
    as_user = {"cwd": work, "env": environment} | (
        {"user": user, "group": group, "extra_groups": []} if IS_ROOT else {}
    )

    def healthy():
        check = steps["HEALTHCHECK"].partition(" CMD ")[2]
        return subprocess.run(check, shell=True, stderr=subprocess.DEVNULL, **as_user).returncode == 0

    assert not healthy()
    with serving(json.loads(steps["CMD"]), url, **as_user) as process:
        assert healthy()
        assert psutil.Process(process.pid).uids().real != 0
        check_the_app(visit, url, process)
