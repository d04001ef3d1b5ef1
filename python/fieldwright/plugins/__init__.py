"""Plugins for other programs. `python -m fieldwright.plugins` prints the path of ParaView's."""
