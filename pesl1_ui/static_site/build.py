"""From a plan to the files of the site."""

from collections.abc import Callable
from pathlib import Path

from ..course.notebook import notebook
from ..paper.preview import preview_png
from ..widgets.about import NAME
from . import article, folder, frame, reference, workbench
from .packs import Packs
from .plan import Plan

Progress = Callable[[float], object]


def write_site(path: Path, plan: Plan, progress: Progress = lambda _: None) -> int:
    """Build the site in the folder `path`, and return its size in bytes.

    A folder that cannot be used is refused before any work, and nothing in it changes until all is computed.
    """
    folder.prepare(path)
    files = _files(plan, progress)
    folder.write(path, files)
    return sum(map(len, files.values()))


def _files(plan: Plan, progress: Progress) -> dict[str, bytes]:
    def part(start: float, stop: float) -> Progress:
        return lambda done: progress(start + done * (stop - start))

    packs = Packs()
    pages = [  # with their shares of a full build's time
        workbench.page(plan, packs, part(0.0, 0.5)),
        article.page(plan, packs, part(0.5, 0.92)),
        reference.table_page(plan, part(0.92, 0.97)),
        reference.figures_page(part(0.97, 1.0)),
    ]
    shown = workbench.first_variant(plan)
    files = packs.files | frame.asset_files()
    files[frame.PREVIEW] = preview_png(f"{NAME}: {pages[0].title}", shown.scene.noisy, shown.result.signal)
    files[article.NOTEBOOK] = notebook().encode()
    for page in pages:
        files |= {page.name: frame.html(page, plan).encode(), **page.files}
    return files
