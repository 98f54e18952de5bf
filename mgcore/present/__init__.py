"""Words, numbers, charts and reports for people. Free of Streamlit."""
