"""What the installer's build refuses. tests/windows builds one and runs it."""

import hashlib
import io
import zipfile

import pytest

from installer import payload


def zipped(*names):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as package:
        for name in names:
            package.writestr(name, "")
    return data.getvalue()


def test_an_interpreter_is_taken_only_with_its_hash(tmp_path, monkeypatch):
    (copy := tmp_path / "python.zip").write_bytes(zipped("python.exe"))
    monkeypatch.setattr(payload, "ADDRESS", copy.as_uri())
    with pytest.raises(payload.BuildError, match=r"SHA-256 .* Do not use it"):
        payload.released_python()
    monkeypatch.setattr(payload, "SHA256", hashlib.sha256(copy.read_bytes()).hexdigest())
    assert payload.released_python() == copy.read_bytes()
    copy.unlink()
    with pytest.raises(payload.BuildError, match="--python"):
        payload.released_python()


@pytest.mark.parametrize(
    ("python", "said"),
    [(b"text", "must be a zip"), (zipped("python.exe", "pythonw.exe", "python311.dll"), "Python 3.12")],
    ids=["no zip", "another version"],
)
def test_a_wrong_interpreter_is_refused_before_anything_is_written(tmp_path, python, said):
    with pytest.raises(payload.BuildError, match=said):
        payload.assemble(tmp_path / "payload", python, tmp_path)
    assert not list(tmp_path.iterdir())
