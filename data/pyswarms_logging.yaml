# Tells pyswarms to leave logging as it finds it.
version: 1
incremental: true
