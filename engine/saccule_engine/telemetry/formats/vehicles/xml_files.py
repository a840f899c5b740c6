"""Which kind of XML a file is, by its root."""

from saccule_engine.core.errors import quoted
from saccule_engine.telemetry.formats.file import Context, File
from saccule_engine.telemetry.formats.unread import refusal
from saccule_engine.telemetry.formats.vehicles.gpx import read_gpx
from saccule_engine.telemetry.formats.vehicles.sumo import read_fcd
from saccule_engine.telemetry.formats.vehicles.xml_elements import elements
from saccule_engine.telemetry.tables.table import Table

_READERS = {"gpx": read_gpx, "TrainingCenterDatabase": read_gpx, "fcd-export": read_fcd}
_RUN_SUMO = "Run SUMO with --fcd-output, and send that file."
_UNREAD = {
    "kml": ("KML", "Convert it to GPX with GPSBabel."),
    "Workbook": ("an Excel 2003 XML file", "Save it as xlsx or CSV."),
    "OpenSCENARIO": ("an OpenSCENARIO script", "Play it in a simulator, and send the CSV log."),
    "html": ("a web page", "Download the raw file, and send that."),
    **dict.fromkeys(
        ("net", "routes", "tripinfos", "netstate", "full-export", "emission-export", "summary"),
        ("a SUMO file other than floating-car data", _RUN_SUMO),
    ),
}


def read_xml(file: File, context: Context) -> list[Table]:
    stream = elements(file, context)
    is_page = file.content[:100].lstrip().lower().startswith((b"<!doctype html", b"<html"))
    root = "html" if is_page else next((element.name for element in stream), "")
    if root not in _READERS:
        other = f"XML of the kind {quoted(root)}", "Send GPX, SUMO's floating-car data or a table."
        raise refusal(*_UNREAD.get(root, other))
    return [_READERS[root](file.name, stream, context)]
