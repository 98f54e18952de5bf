import sys
import tomllib

import psutil
import streamlit.web.cli

import mgcore
from mgcore import launch
from tests.browser.driver import ROOT, serve


def test_the_app_starts_from_any_folder_and_listens_on_this_computer_only(tmp_path):
    with serve([sys.executable, "-m", "mgcore", "app"], tmp_path) as (_, server):
        sockets = psutil.Process(server.pid).net_connections()
        assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}


def test_no_usage_data_is_sent():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    assert config["browser"]["gatherUsageStats"] is False


def test_a_workshop_opens_the_app_to_the_network_and_says_where(monkeypatch, capsys):
    started = []
    monkeypatch.setattr(streamlit.web.cli, "main", lambda words, *_, **__: started.extend(words))
    monkeypatch.setattr(launch, "_network_address", lambda: "classroom")
    mgcore.app(8600, workshop=True)
    assert {"--server.address=0.0.0.0", "--server.port=8600"} <= set(started)
    assert "http://classroom:8600" in capsys.readouterr().out
