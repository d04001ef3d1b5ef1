"""Written by `python tools/generate` from `proto/`. Do not edit."""
