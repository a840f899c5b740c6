"""All that a Redis holds, as a file that any version of Redis can load."""

import base64
import json
import lzma
import time
from pathlib import Path

FOLDER = Path(__file__).parent
_OF_PROCESSES = (b"saccule:workers", b"saccule:purged")


def write(path, redis, notes):
    """`notes` says what the records are, and what their owner was told."""
    readers = {
        "string": lambda key: _text(redis.get(key)),
        "hash": lambda key: {k.decode(): _text(v) for k, v in redis.hgetall(key).items()},
        "list": lambda key: [item.decode() for item in redis.lrange(key, 0, -1)],
        "set": lambda key: sorted(item.decode() for item in redis.smembers(key)),
        "zset": lambda key: {  # every score is a time
            item.decode(): at_s - time.time()
            for item, at_s in redis.zrange(key, 0, -1, withscores=True)
        },
    }
    keys = {}
    for key in sorted(set(redis.keys("saccule:*")).difference(_OF_PROCESSES)):
        if b"kombu" in key:  # Celery's own, which a worker makes anew
            continue
        kind = redis.type(key).decode()
        keys[key.decode()] = [kind, readers[kind](key)]
    path.write_bytes(lzma.compress(json.dumps({"keys": keys, "notes": notes}).encode()))


def load(path, redis):
    """The notes."""
    stored = json.loads(lzma.decompress(path.read_bytes()))
    writers = {
        "string": lambda key, value: redis.set(key, base64.b64decode(value)),
        "hash": lambda key, value: redis.hset(
            key, mapping={name: base64.b64decode(text) for name, text in value.items()}
        ),
        "list": lambda key, value: redis.rpush(key, *value),
        "set": lambda key, value: redis.sadd(key, *value),
        "zset": lambda key, value: redis.zadd(
            key, {item: time.time() + in_s for item, in_s in value.items()}
        ),
    }
    for key, (kind, value) in stored["keys"].items():
        writers[kind](key, value)
    return stored["notes"]


def _text(value):
    return base64.b64encode(value).decode()
