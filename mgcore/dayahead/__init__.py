"""Day-ahead dispatch. Not named `dispatch`, which is the exported function."""
