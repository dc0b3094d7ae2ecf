"""`pesl1 site` replaces only what it wrote."""

import json

import pytest

from pesl1_ui.static_site import folder

FIRST = {"index.html": b"one", "data/old/a.gz": b"a"}
SECOND = {"index.html": b"two", "data/b.gz": b"b"}


def content(path):
    found = {
        each.relative_to(path).as_posix(): each.read_bytes() for each in path.rglob("*") if each.is_file()
    }
    return {name: each for name, each in found.items() if name != folder.MANIFEST}


def test_a_new_build_replaces_the_old_one_and_keeps_the_owners_files(tmp_path):
    folder.write(tmp_path, FIRST)
    (tmp_path / "CNAME").write_bytes(b"example.org")
    folder.write(tmp_path, SECOND)
    assert content(tmp_path) == SECOND | {"CNAME": b"example.org"}
    assert not (tmp_path / "data/old").exists()


@pytest.mark.parametrize("name", ["index.html", "notes.txt", folder.MANIFEST])
def test_a_folder_of_someone_else_is_refused(tmp_path, name):
    (tmp_path / name).write_bytes(b"mine")
    with pytest.raises(ValueError, match="Choose a new or empty folder"):
        folder.write(tmp_path, FIRST)
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [(name, b"mine")]


@pytest.mark.parametrize("name", ["index.html", "data/old/a.gz", "data/b.gz"])
def test_a_file_that_was_edited_or_is_in_the_way_stops_the_build(tmp_path, name):
    folder.write(tmp_path, FIRST)
    (tmp_path / name).write_bytes(b"mine")
    with pytest.raises(ValueError, match=f"{name} is not as `pesl1 site` wrote it"):
        folder.write(tmp_path, SECOND)
    assert content(tmp_path) == FIRST | {name: b"mine"}


def test_a_manifest_cannot_have_a_file_outside_its_folder_removed(tmp_path):
    folder.write(tmp_path / "www", FIRST)
    (tmp_path / "beside").write_bytes(b"mine")
    manifest = {"version": 1, "files": {"../beside": [folder.digest(b"mine")]}}
    (tmp_path / "www" / folder.MANIFEST).write_text(json.dumps(manifest))
    with pytest.raises(ValueError, match="Choose a new or empty folder"):
        folder.write(tmp_path / "www", {})
    assert (tmp_path / "beside").exists()


def test_a_build_that_was_interrupted_can_be_run_again(tmp_path, monkeypatch):
    folder.write(tmp_path, FIRST)
    replace = folder._replace

    def until_the_page(path, new):
        replace(path, new)
        if path.name == "index.html":
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(folder, "_replace", until_the_page)
        with pytest.raises(KeyboardInterrupt):
            folder.write(tmp_path, SECOND)
    folder.write(tmp_path, {"index.html": b"three"})
    assert content(tmp_path) == {"index.html": b"three"}
