"""Redis and RabbitMQ as operators deploy them, each on loopback with its own folder and ports."""

import contextlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from api_tests.processes import REDIS_SERVER, ROOT, Process, StockRedis, free_port, until

# conda-forge's RabbitMQ 4, or else Debian's own script: its wrapper on the PATH changes user.
_RABBITMQ_4 = Path(sys.prefix) / "rabbitmq-4/bin"
RABBITMQ = (
    _RABBITMQ_4 if _RABBITMQ_4.exists() else Path("/usr/lib/rabbitmq/bin")
) / "rabbitmq-server"
OLD_REDIS = ROOT / ".venv/old-redis/bin/redis-server"
_SLOTS = 16_384


def subfolder(folder, name):
    (folder / name).mkdir()
    return folder / name


class SentinelGroup(contextlib.ExitStack):
    """A primary, its replica and a Sentinel, all with passwords."""

    def __init__(self, folder):
        super().__init__()
        flags = ["--save", "", "--masterauth", "secret", "--repl-diskless-sync-delay", 0]
        self.primary, self.replica = (
            self.enter_context(StockRedis(subfolder(folder, name), *flags, password="secret"))
            for name in ("primary", "replica")
        )
        self.replica.client.replicaof("127.0.0.1", self.primary.port)
        until(lambda: self.replica.client.info()["master_link_status"] == "up")
        port, config = free_port(), folder / "sentinel.conf"
        config.write_text(
            f"bind 127.0.0.1\nport {port}\ndir {folder}\nrequirepass guard\n"
            f"sentinel monitor rides 127.0.0.1 {self.primary.port} 1\n"
            "sentinel auth-pass rides secret\nsentinel down-after-milliseconds rides 1000\n"
            "sentinel failover-timeout rides 5000\n"
        )
        log = folder / "sentinel.log"
        self.enter_context(Process([REDIS_SERVER, config, "--sentinel"], log))
        until(lambda: "+slave" in log.read_text(), what="the Sentinel")
        self.port = port
        # The first of the two Sentinels is down.
        hosts = f"127.0.0.1:{free_port()},127.0.0.1:{port}"
        self.url = f"redis+sentinel://:secret@{hosts}/rides/2?sentinel_password=guard"


class RedisCluster(contextlib.ExitStack):
    def __init__(self, folder, size=3):
        super().__init__()
        self.nodes, bus_ports = [], [free_port() for _ in range(size)]
        for number, bus_port in enumerate(bus_ports):
            flags = ["--cluster-enabled", "yes", "--cluster-port", bus_port, "--appendonly", "yes"]
            flags += ["--appendfsync", "always", "--cluster-require-full-coverage", "no"]
            node = self.enter_context(StockRedis(subfolder(folder, f"node{number}"), *flags))
            self.nodes.append(node)
            first, last = number * _SLOTS // size, (number + 1) * _SLOTS // size - 1
            node.client.execute_command("CLUSTER ADDSLOTSRANGE", first, last)
            node.client.execute_command("CLUSTER SET-CONFIG-EPOCH", number + 1)
            node.client.execute_command(
                "CLUSTER MEET", "127.0.0.1", self.nodes[0].port, bus_ports[0]
            )
        self.wait()
        self.url = "redis+cluster://" + ",".join(f"127.0.0.1:{node.port}" for node in self.nodes)

    def wait(self):
        def is_whole(node):
            about = node.client.execute_command("CLUSTER INFO")
            return about["cluster_state"] == "ok" and int(about["cluster_slots_ok"]) == _SLOTS

        until(lambda: all(map(is_whole, self.nodes)), what="the cluster")


class TlsRedis(StockRedis):
    """It also wants the client's certificate. Its plain port is for the tests."""

    def __init__(self, folder):
        if not shutil.which("redis-server"):
            pytest.skip("redis-server is not installed, and the embedded Valkey has no TLS")
        self.certificate, self.key = certificate(folder)
        self.tls_port = free_port()
        flags = ["--tls-port", self.tls_port, "--tls-ca-cert-file", self.certificate]
        flags += ["--tls-cert-file", self.certificate, "--tls-key-file", self.key]
        super().__init__(folder, *flags, "--save", "")


def certificate(folder):
    """A self-signed one for 127.0.0.1, and its key."""
    if not shutil.which("openssl"):
        pytest.skip("openssl is not installed")
    files = folder / "tls.crt", folder / "tls.key"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1"
    names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"]
    outputs = ["-out", files[0], "-keyout", files[1]]
    subprocess.run([*command.split(), *names, *outputs], check=True, capture_output=True)
    return files


def old_redis(folder):
    if not OLD_REDIS.exists():
        pytest.skip("Redis 6.2 is not installed; .ci/run gets it with micromamba")
    return StockRedis(folder, program=OLD_REDIS)


class RabbitMq(Process):
    def __init__(self, folder):
        if not RABBITMQ.exists():
            pytest.skip("rabbitmq-server is not installed")
        port, self.tls_port, names_port = free_port(), free_port(), free_port()
        self.url = f"amqp://saccule:secret@127.0.0.1:{port}//"
        self.certificate, key = certificate(folder)
        (folder / "rabbitmq.conf").write_text(
            f"listeners.tcp.1 = 127.0.0.1:{port}\nlisteners.ssl.1 = 127.0.0.1:{self.tls_port}\n"
            f"ssl_options.certfile = {self.certificate}\nssl_options.keyfile = {key}\n"
            "distribution.listener.interface = 127.0.0.1\nlog.console = true\n"
            "default_user = saccule\ndefault_pass = secret\n"
        )
        # Erlang's name server. Started by RabbitMQ, it would outlive the test.
        path = f"PATH={RABBITMQ.parent}{os.pathsep}{os.environ['PATH']}"
        epmd = ["env", path, "epmd", "-address", "127.0.0.1", "-port", names_port]
        self._names = Process(epmd, folder / "epmd.log")
        variables = {
            "HOME": folder,
            "ERL_EPMD_ADDRESS": "127.0.0.1",
            "ERL_EPMD_PORT": names_port,
            "RABBITMQ_ALLOW_INPUT": "1",  # so that its script becomes the server, with one pid
            "RABBITMQ_CONF_ENV_FILE": folder / "none",
            "RABBITMQ_CONFIG_FILE": folder / "rabbitmq.conf",
            "RABBITMQ_DIST_PORT": free_port(),
            "RABBITMQ_ENABLED_PLUGINS_FILE": folder / "plugins",
            "RABBITMQ_LOG_BASE": folder,
            "RABBITMQ_MNESIA_BASE": folder / "data",
            "RABBITMQ_NODENAME": "saccule@localhost",
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": "-noinput +S 1 +sbwt none +sbwtdcpu none "
            "+sbwtdio none -kernel inet_dist_use_interface {127,0,0,1}",
        }
        self._env = ["env", path, *(f"{name}={value}" for name, value in variables.items())]
        super().__init__([*self._env, RABBITMQ], folder / "console.log", folder)

    def raise_disk_alarm(self):
        control = [RABBITMQ.with_name("rabbitmqctl"), "set_disk_free_limit", "1000000GB"]
        subprocess.run([*self._env, *control], check=True, capture_output=True)

    def start(self):
        super().start()
        until(lambda: "Server startup complete" in self.log.read_text(), 120, "RabbitMQ")

    def stop(self):
        self.kill()
        self._names.stop()
