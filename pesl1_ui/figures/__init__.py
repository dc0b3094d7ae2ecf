"""Functions from results to Plotly figures. They do no mathematics and never call Streamlit."""
