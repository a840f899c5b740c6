from saccule_service.cli import app

app(prog_name="saccule")
