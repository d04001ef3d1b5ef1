"""The API as grpcurl and buf see it."""

import os
import re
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


def test_the_grpcurl_walk_through_prints_what_it_shows(start_server, tmp_path):
    outside.program("grpcurl")
    variables = os.environ | {"SERVER": start_server().address}
    sessions = re.findall(
        r"```console\n(.*?)```", (ROOT / "docs/grpcurl.md").read_text(), re.DOTALL
    )
    calls = re.findall(
        r"^\$ (.*?\$SERVER[^\n]*)\n([^$]*)", "".join(sessions), re.DOTALL | re.MULTILINE
    )
    assert len(calls) == "".join(sessions).count("$ grpcurl") > 5
    for command, shown in calls:
        done = subprocess.run(command, shell=True, env=variables, cwd=tmp_path, capture_output=True)
        assert (done.returncode != 0) == shown.startswith("ERROR"), done.stderr
        printed = "".join(
            line.strip() + "\n" for line in (done.stdout + done.stderr).decode().splitlines()
        )
        lines = [line.strip() for line in shown.splitlines()]
        pattern = "".join("(.*\n)*" if line == "..." else re.escape(line) + "\n" for line in lines)
        assert re.fullmatch(pattern, printed), f"{command}\n{printed}"
