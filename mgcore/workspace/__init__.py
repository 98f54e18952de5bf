"""The projects that the app keeps on disk, each with its history."""
