"""Session state, cached calls and forms. With the pages, the only importer of Streamlit."""
