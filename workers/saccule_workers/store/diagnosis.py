"""At the start, name what is wrong with Redis or the broker, if waiting would not cure it."""

import re
import ssl
from collections.abc import Sequence
from typing import Any

from amqp.exceptions import AccessRefused, NotAllowed

from saccule_workers.address import Address, is_redis_url
from saccule_workers.settings import StoreSettings
from saccule_workers.store import layout
from saccule_workers.store.broker import REDIS_PATTERNS, create_app
from saccule_workers.store.connection import REDIS_ERRORS, connect, each_primary

OLDEST_REDIS = 7
# With those that the check itself needs, these are the rights that docs/redis.md lists.
_FOR_RECORDS = """
    del exec exists expire get hdel hget hgetall hincrby hincrbyfloat hkeys hlen hmget hset
    incrbyfloat lrange multi persist pexpireat pttl publish rpush sadd scard set smembers srem
    subscribe time unlink zadd zcard zcount zrange zrangebyscore zrem zremrangebyscore zscore
"""
_FOR_MESSAGES = """
    brpop del exec exists llen lpush multi pexpire ping publish rpop rpush sadd sismember smembers
    script|exists srem time zadd zrange zrem
"""
# A command takes a certain number of arguments, so each is tried with more and more.
_LACKING_RIGHTS = """#!lua flags=no-writes,allow-stale
local lacking = {}
for index = 1, #ARGV, 2 do
  local command = {}
  for word in ARGV[index]:gmatch('[^|]+') do command[#command + 1] = word end
  local is_known, is_allowed
  repeat
    command[#command + 1] = ARGV[index + 1]
    is_known, is_allowed = pcall(redis.acl_check_cmd, unpack(command))
  until is_known or #command > 5
  if is_known and not is_allowed then lacking[#lacking + 1] = ARGV[index] end
end
return lacking
"""
_IS_A_CLUSTER = (
    "is a cluster. The records may be in one, if SACCULE_REDIS_URL starts with redis+cluster://, "
    "but SACCULE_BROKER_URL must name another server."
)
_CUT_OFF = r"EOF occurred|reset by peer|closed by server|Timeout connecting"
_TLS_HINT = "If it is up, check whether it wants TLS (rediss://), or a client certificate."
_CURES = {  # by what the error says
    r"Authentication\w*Error": ("refuses the user name or password. Correct them in {setting}."),
    r"CERTIFICATE_VERIFY_FAILED": (
        "has a certificate that is not trusted, or is for another host. Add "
        "?ssl_ca_certs=FILE to {setting}."
    ),
    r"CERTIFICATE_REQUIRED": (
        "wants a client certificate. Add ?ssl_certfile=FILE&ssl_keyfile=FILE to {setting}."
    ),
    r"WRONG_VERSION_NUMBER": "does not speak TLS on this port. Check {setting}.",
    r"NOPERM|no permissions": "gives this user too few rights. docs/redis.md lists them.",
    r"DB index is out of range": "has no database with this number. Correct it in {setting}.",
    r"[Cc]luster mode is not enabled|cluster support disabled": (
        "is no cluster. Leave +cluster out of {setting}."
    ),
    r"not allowed in cluster mode": _IS_A_CLUSTER,
    r"unknown command .HELLO": f"is too old. Saccule needs version {OLDEST_REDIS} or later.",
    r"connecting to \S+:\d+\. No such file": "cannot be reached: a file in {setting} is missing.",
}


class UnfitError(Exception):
    """The message names the cause and the cure."""


def check(settings: StoreSettings) -> str | None:
    """Why Redis does not answer, if it does not. That may pass, so it is no UnfitError."""
    rights = [(command, layout.EVENTS) for command in _FOR_RECORDS.split()]
    silence = _check_redis(settings.redis_address, rights, "Redis", "SACCULE_REDIS_URL")
    setting = "SACCULE_BROKER_URL" if settings.broker_url else "SACCULE_REDIS_URL"
    if not is_redis_url(url := settings.broker_address):
        _check_other_broker(url)
    elif settings.broker_url or not silence:
        database = Address.parse(url).options.get("db", 0)
        rights = [(command, layout.EVENTS) for command in _FOR_MESSAGES.split()]
        rights += [("psubscribe", pattern.format(db=database)) for pattern in REDIS_PATTERNS]
        _check_redis(url, rights, "The broker's Redis" if settings.broker_url else "Redis", setting)
    return silence


def _check_redis(
    url: str, rights: Sequence[tuple[str, str]], name: str, setting: str
) -> str | None:
    try:
        with connect(url) as client:
            for server in each_primary(client):
                if fault := _fault_of(server, rights, server is not client):
                    raise UnfitError(f"{name} {fault.format(setting=setting)}")
    except TypeError as error:
        option = str(error).rpartition(" ")[2]
        raise UnfitError(f"{setting} has an option that does not apply: {option}.") from None
    except (*REDIS_ERRORS, OSError) as error:
        said = " ".join(f"{type(each).__name__}: {each}" for each in (error, error.__cause__))
        for pattern, cure in _CURES.items():
            if re.search(pattern, said):
                raise UnfitError(f"{name} {cure.format(setting=setting)} ({error})") from None
        return f"{error}. {_TLS_HINT}" if re.search(_CUT_OFF, said) else str(error)
    return None


def _fault_of(server: Any, rights: Sequence[tuple[str, str]], is_cluster: bool) -> str | None:
    about = server.info("server")
    if int(str(about["redis_version"]).partition(".")[0]) < OLDEST_REDIS:
        return f"is version {about['redis_version']}. Saccule needs {OLDEST_REDIS} or later."
    mode = about.get("redis_mode") or about.get("server_mode")
    if mode == "sentinel":
        return "is a Sentinel. Write {setting} as redis+sentinel://HOST:PORT/NAME."
    if mode == "cluster" and not is_cluster:
        return _IS_A_CLUSTER
    arguments = [word for right in rights for word in right]
    if lacking := server.register_script(_LACKING_RIGHTS)(args=arguments):
        commands = ", ".join(dict.fromkeys(command.decode().upper() for command in lacking))
        return (
            f"does not let this user run {commands} on Saccule's keys or channels. "
            "docs/redis.md lists the rights to grant."
        )
    return None


def _check_other_broker(url: str) -> None:
    try:
        with create_app(url).connection_for_write() as connection:
            connection.connect()
    except (KeyError, ImportError) as error:
        raise UnfitError(f"Celery cannot use SACCULE_BROKER_URL: {error}.") from None
    except Exception as error:  # each transport has errors of its own; most may pass
        if isinstance(cause := error.__cause__ or error, AccessRefused | NotAllowed | ssl.SSLError):
            raise UnfitError(f"The broker refuses: {cause}. Check SACCULE_BROKER_URL.") from None
