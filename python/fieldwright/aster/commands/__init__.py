"""The commands. Every module here is imported when a run starts."""
