"""Heavy work, done one job at a time in a process of its own, so that a server stays quick."""
