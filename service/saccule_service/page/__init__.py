"""The web page's files, for the API and for the offline report."""

from importlib.metadata import distribution
from pathlib import Path

FOLDER = Path(__file__).parent
# Plotly ships plotly.js in its Python package. Importing that package would only cost time.
CHART_LIBRARY = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))
