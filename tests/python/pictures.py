"""What tests can tell of a picture."""

import re

import numpy as np

import outside


def pixels(path):
    """Rows of red, green and blue, from 0 to 255."""
    with outside.module("PIL.Image").open(path) as image:
        return np.asarray(image.convert("RGB"), int)


def coloured_share(path):
    """The fraction of its pixels that are far from any grey."""
    return (np.ptp(pixels(path), axis=-1) > 40).mean()


def warm_centre(path):
    """The mean column and row of its red and orange pixels, as fractions of its size."""
    image = pixels(path)
    rows, columns = np.nonzero(image[..., 0] > image[..., 2] + 40)
    assert len(rows) > 20, f"{path} shows nothing hot"
    return np.array([columns.mean() / image.shape[1], rows.mean() / image.shape[0]])


def complaints(stderr):
    """Its lines, but for VTK's remark that there is no screen."""
    return [line for line in stderr.splitlines() if not re.search(r"DISPLAY=|^\x1b\[0m$", line)]
