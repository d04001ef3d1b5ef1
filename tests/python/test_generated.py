import subprocess
import sys

import fieldwright
import outside
from servers import ROOT


def test_generated_files_match_the_proto():
    outside.module("grpc_tools")
    check = [sys.executable, ROOT / "tools/generate", "--check"]
    done = subprocess.run(check, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_no_handwritten_method_hides_an_rpc():
    generated = vars(fieldwright._generated.methods.Methods)
    handwritten = {*vars(fieldwright.Client), *vars(fieldwright._transfers.Transfers)}
    assert not {name for name in handwritten if name in generated and name[0] != "_"}
