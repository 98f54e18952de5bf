"""The blocks, numbers, colours and charts that every subject is shown with."""
