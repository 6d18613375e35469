"""The peer for dragging: a stock slider that redraws three stock charts through the server."""

import numpy as np
import streamlit as st


@st.fragment
def charts():
    step, x = st.slider("Step", 0, 100), np.linspace(0, 6, 100)
    for number, column in enumerate(st.columns(3)):
        figure = {
            "data": [{"x": x, "y": np.sin(x + step + number)}],
            "layout": {"title": {"text": str(step)}},
        }
        column.plotly_chart(figure, key=f"chart{number}")


charts()
