"""A program that runs a page's Python blocks in one namespace: a line of JSON in, and one out."""

import contextlib
import io
import json
import os
import sys
import traceback
import warnings


def show_warning(message, category, *_):
    stream = sys.stdout if category.__name__ == "FieldwrightWarning" else sys.stderr
    print(f"{category.__name__}: {message}", file=stream)


def main():
    requests = os.fdopen(os.dup(0))
    answers = os.fdopen(os.dup(1), "w")
    # Programs that a block starts must not reach those two.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.path[0] = os.getcwd()
    warnings.showwarning = show_warning
    names = {"__name__": "__main__"}
    for request in requests:
        place, code = json.loads(request)
        failed = False
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            try:
                exec(compile(code, place, "exec"), names)
            except Exception:
                failed = True
                traceback.print_exc(file=printed)
        print(json.dumps([failed, printed.getvalue()]), file=answers, flush=True)


if __name__ == "__main__":
    main()
