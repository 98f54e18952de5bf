"""The day-ahead plan and its studies as sentences, tables and charts."""
