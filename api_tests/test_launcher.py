import signal
import socket
import sys

import psutil

from api_tests.calls import predict, ride
from api_tests.processes import Served, StockRedis, saccule, status_of, until


def test_children_are_restarted_results_persist_and_all_stop_cleanly(tmp_path):
    with Served(tmp_path) as server:
        answer = predict(server.http, ride())
        for role in ("worker", "api", "valkey"):
            (victim,) = server.children(role)
            victim.kill()
            until(lambda: server.children(role) not in ([], [victim]))  # noqa: B023
        until(lambda: status_of(server.url + "/readyz") == 200, 60)
        assert predict(server.http, ride())["result"]
        (store,) = server.children("valkey")
        assert not store.net_connections("inet")
        children = server.children()
        server.popen.send_signal(signal.SIGINT)
        assert server.popen.wait(30) == 0
        assert not any(psutil.pid_exists(child.pid) for child in children)
        assert "Traceback" not in server.log.read_text().rpartition("starting it again")[0]
        server.start()
        assert server.http.get(f"/v1/predictions/{answer['id']}").json() == answer


def test_another_redis(tmp_path):
    with StockRedis(tmp_path) as store, Served(tmp_path, "--redis-url", store.url) as server:
        answer = predict(server.http, ride())
        assert store.client.exists(f"saccule:prediction:{answer['id']}")
        assert not server.children("valkey")


def test_serving_as_on_windows_with_no_sighup_and_no_inherited_socket(tmp_path):
    program = tmp_path / "saccule"
    program.write_text(
        f"#!{sys.executable}\nimport signal\ndel signal.SIGHUP\n"
        "from saccule_service import cli\nfrom saccule_service.launcher import stack\n"
        "stack._CAN_PASS_SOCKETS = False\ncli.app()\n"
    )
    program.chmod(0o700)
    with Served(tmp_path, program=program) as server:
        assert "--socket-fd" not in server.children("api")[0].cmdline()
        assert predict(server.http, ride())
        assert server.stop() == 0


def test_a_port_in_use_is_one_clear_line(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = saccule("serve", "--port", taken.getsockname()[1], "--data-dir", tmp_path)
    assert done.returncode == 1
    assert "--port" in done.stderr
    assert "Traceback" not in done.stderr


def test_two_servers_cannot_share_a_data_folder(served):
    done = saccule("serve", "--port", 0, "--data-dir", served.log.with_name("data"))
    assert done.returncode == 1
    assert "--data-dir" in done.stderr
