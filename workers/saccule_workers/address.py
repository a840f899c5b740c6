"""Where a Redis is, read from its URL: one server, a Sentinel group or a cluster."""

from dataclasses import dataclass, field
from typing import Any, Literal, Self
from urllib.parse import unquote, urlsplit

Topology = Literal["", "sentinel", "cluster"]
_DEFAULT_PORTS = {"": 6379, "cluster": 6379, "sentinel": 26379}
_SCHEMES = {"unix"} | {
    base + more for base in ("redis", "rediss") for more in ("", "+sentinel", "+cluster")
}
_OF_SENTINELS = ("username", "password")


@dataclass(frozen=True)
class Address:
    topology: Topology
    is_tls: bool
    nodes: list[tuple[str, int]]  # none for a unix socket
    options: dict[str, Any] = field(repr=False)  # redis-py's, for a connection
    group: str = ""  # the name under which the Sentinels know the primary
    sentinel_options: dict[str, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def parse(cls, url: str) -> Self:
        """No error repeats the URL, which may hold a password."""
        from redis.connection import parse_url  # here, so that saccule.Local need not load Redis

        if not is_redis_url(url):
            raise ValueError(
                "must start with redis://, rediss:// or unix://, or with redis+sentinel:// or "
                "redis+cluster:// (rediss+ for TLS)"
            )
        scheme, _, rest = url.partition("://")
        base, _, topology = scheme.partition("+")
        place, _, query = rest.partition("?")
        authority, slash, path = place.partition("/")
        user, at, hosts = authority.rpartition("@")
        group = ""
        if topology == "sentinel":
            group, _, path = path.partition("/")
            if not group:
                raise ValueError("must name the primary: redis+sentinel://HOST:PORT/NAME")
        nodes = [] if base == "unix" else _nodes(hosts, _DEFAULT_PORTS[topology])
        if len(nodes) > 1 and not topology:
            raise ValueError("has several hosts; start it with redis+sentinel or redis+cluster")
        options: dict[str, Any] = parse_url(f"{base}://{user}{at}{slash}{path}?{query}")  # type: ignore[no-untyped-call]
        options.pop("connection_class", None)
        if topology == "cluster" and options.pop("db", 0):
            raise ValueError("names a database, but a cluster has only number 0")
        own = {name: options.pop(f"sentinel_{name}", None) for name in _OF_SENTINELS}
        return cls(topology, base == "rediss", nodes, options, unquote(group), own)  # type: ignore[arg-type]

    @property
    def tls_options(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if name.startswith("ssl_")}


def is_redis_url(url: str) -> bool:
    return url.partition("://")[0] in _SCHEMES


def _nodes(hosts: str, default_port: int) -> list[tuple[str, int]]:
    try:
        places = [urlsplit(f"//{host}") for host in hosts.split(",")]
        return [(place.hostname or "localhost", place.port or default_port) for place in places]
    except ValueError:
        raise ValueError(
            "has a host or a port that cannot be read; in a password, write / ? # and @ as "
            "%2F %3F %23 and %40"
        ) from None
