"""The API as grpcurl and buf see it."""

import shutil
import subprocess

import outside
from servers import ROOT

BASELINE = ROOT / "tests/proto-baseline.binpb"


def buf(*words, cwd=ROOT):
    return subprocess.run([outside.program("buf"), *words], cwd=cwd, capture_output=True, text=True)


def test_the_protos_pass_buf_lint():
    done = buf("lint")
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_protos_break_nothing_in_the_baseline():
    done = buf("breaking", "--against", BASELINE)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_baseline_catches_a_renumbered_field(tmp_path):
    shutil.copy(ROOT / "buf.yaml", tmp_path)
    common = shutil.copytree(ROOT / "proto", tmp_path / "proto") / "fieldwright/v1/common.proto"
    common.write_text(common.read_text().replace("bool replace = 2;", "bool replace = 20;"))
    assert '"replace"' in buf("breaking", "--against", BASELINE, cwd=tmp_path).stdout
