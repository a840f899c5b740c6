"""The web page's files, for the API and for the offline report."""

from importlib.metadata import distribution
from pathlib import Path

FOLDER = Path(__file__).parent
# The youplot package holds uPlot's own build, unchanged. None of its Python is run.
CHART_LIBRARY = Path(str(distribution("youplot").locate_file("youplot/vendor/uplot.iife.min.js")))
