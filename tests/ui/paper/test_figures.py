"""`pesl1 figures`, read back from its files."""

import re
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest

from pesl1_core import denoise, make_signal
from pesl1_core.cli import main
from pesl1_ui.paper import catalogue, geometry, signals, write_figures

SVG = "{http://www.w3.org/2000/svg}"


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper") / "not yet" / "made"
    assert main(["figures", "-o", str(folder), "--seed", "3", "--trials", "2"]) == 0
    return folder


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    shares = []
    figures = write_figures(tmp_path_factory.mktemp("svg"), seed=3, format="svg", progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    return figures


def texts(figure):
    return ["".join(map(str.strip, node.itertext())) for node in ET.parse(figure.path).iter(f"{SVG}text")]


def test_the_pdfs_are_vectors_with_embedded_truetype_text(bundle):
    figures = sorted(bundle.glob("*.pdf"))
    assert [path.name for path in figures] == [f"figure-{number:02}.pdf" for number in range(1, 11)]
    for content in map(Path.read_bytes, figures):
        assert b"/FontFile2" in content
        assert b"/ToUnicode" in content
        assert b"/Type3" not in content
        assert b"/Subtype /Image" not in content


def test_the_latex_file_sets_every_figure_and_the_table(bundle):
    source, table = ((bundle / name).read_text("ascii") for name in ("figures.tex", "table1.tex"))
    assert re.findall(r"\\includegraphics\{figure-(\d+)\.pdf\}", source) == [f"{n:02}" for n in range(1, 11)]
    assert not re.search(
        r"(?<!\\)%", source.partition("\n")[2]
    )  # a bare % would swallow the rest of a caption
    assert r"\input{table1.tex}" in source
    assert "(seed 3)" in source
    assert "2 trials, with seed 3" in table


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_file_compiles(bundle, tmp_path):
    command = ["pdflatex", "-interaction=nonstopmode", f"-output-directory={tmp_path}", "figures.tex"]
    log = subprocess.run(command, cwd=bundle, capture_output=True, text=True, check=True).stdout
    assert "Output written" in log
    assert "Overfull" not in log


def test_the_svgs_have_text_its_font_and_plain_captions(written):
    assert [(each.number, each.path.name) for each in written] == [
        (n, f"figure-{n:02}.svg") for n in range(1, 11)
    ]
    assert len(list(written[0].path.parent.iterdir())) == 10
    for each in written:
        source = each.path.read_text("utf-8")
        assert texts(each)
        assert set(re.findall(r"font(?:-family)?: [^']*'([^']+)'", source)) == {"STIXGeneral"}
        assert "@font-face{font-family:'STIXGeneral'" in source
        assert not set(each.caption) & set("$\\{}")


def test_the_geometry_is_that_worked_by_hand(written):
    # d = 5/3 for both bands. The first step takes d from each entry.
    assert all(value in written[2].caption for value in ("p = (1.33, 0.333)", "d = 1.67", "θ = 1.67"))
    assert all(value in written[3].caption for value in ("q = (2.83, −1.17)", "r = (1.67, 0)"))
    lines = geometry.two_steps().figure.axes[0].lines
    marked = [line.get_xydata()[0] for line in lines if line.get_marker() != "None"]
    thirds = np.array([[9, 6], [13.5, 1.5], [4, 1], [5, 0], [8.5, -3.5]])
    assert np.array(marked) == pytest.approx(thirds / 3)


@pytest.mark.parametrize(
    ("number", "signal", "fraction", "level"),
    [(7, "heavy-sine", 0.2, 5), (8, "piece-regular", 0.1, 2), (9, "cusp", 0.1, 5)],
)
def test_each_panel_states_the_snr_of_its_own_curve(written, number, signal, fraction, level):
    clean = make_signal(signal)
    noisy = clean + fraction * clean.max() * np.random.default_rng(3).standard_normal(1024)
    curves = [axes.lines[-1].get_ydata() for axes in signals.six_methods(signal, fraction, 3).figure.axes]
    assert curves[1] == pytest.approx(noisy)
    assert curves[3] == pytest.approx(denoise(noisy, "pes-wavelet", level=level, boundary="periodic").signal)
    decibels = [10 * np.log10(np.sum(clean**2) / np.sum((clean - curve) ** 2)) for curve in curves[1:]]
    stated = [text for text in texts(written[number - 1]) if text.startswith("SNR")]
    assert stated == [f"SNR {value:.2f} dB" for value in decibels]


def test_a_seed_gives_the_same_bytes_and_another_seed_another_draw(bundle):
    same, other = (catalogue.draw(6, seed, "pdf").content for seed in (3, 4))
    assert same == (bundle / "figure-06.pdf").read_bytes() != other


def test_only_its_own_files_are_replaced(bundle, written, tmp_path, capfd):
    for path in (*bundle.iterdir(), *(each.path for each in written)):
        assert b"pesl1 figures" in path.read_bytes()
    (tmp_path / "figure-01.pdf").write_bytes((bundle / "figure-01.pdf").read_bytes())
    (tmp_path / "table1.tex").write_text("my own table")
    assert main(["figures", "-o", str(tmp_path)]) == 1
    assert "table1.tex was not written by" in capfd.readouterr().err.splitlines()[-1]
    assert (tmp_path / "table1.tex").read_text() == "my own table"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("flag", ["--seed", "--trials"])
def test_a_bad_number_is_named(flag, tmp_path, capsys):
    assert main(["figures", "-o", str(tmp_path / "new"), flag, "-1"]) == 1
    assert flag in capsys.readouterr().err
    assert not (tmp_path / "new").exists()


def test_a_bad_format_or_folder_is_named(tmp_path):
    with pytest.raises(ValueError, match="format"):
        write_figures(tmp_path, format="png")
    (tmp_path / "file").touch()
    with pytest.raises(OSError, match="name a folder"):
        write_figures(tmp_path / "file")


def test_importing_the_package_loads_neither_matplotlib_nor_streamlit():
    code = "import sys, pesl1_ui.paper; print({'matplotlib', 'streamlit'} & set(sys.modules))"
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[3]).strip()
        == b"set()"
    )
