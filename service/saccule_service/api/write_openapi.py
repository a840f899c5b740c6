"""Print openapi.yaml: `make openapi` saves it, and a test fails when the saved one is stale."""

import yaml

from saccule_service.api.app import create_app
from saccule_service.settings import Settings


class _PlainDumper(yaml.SafeDumper):
    def ignore_aliases(self, data: object) -> bool:
        return True


def openapi_yaml() -> str:
    document = create_app(Settings()).openapi()
    return yaml.dump(document, Dumper=_PlainDumper, sort_keys=False, width=100)


if __name__ == "__main__":
    print(openapi_yaml(), end="")
