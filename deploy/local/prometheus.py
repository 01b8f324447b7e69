"""Prometheus with the shipped configuration, pointed at the ports that a cluster really has."""

import json
from collections.abc import Sequence
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import yaml

from deploy.local.child import Child
from deploy.local.java import ROOT
from deploy.local.ports import HOST

CONFIG = ROOT / "deploy" / "prometheus" / "cluster.yml"


class Prometheus(Child):
    def __init__(self, dir: Path, targets: Sequence[Child], *, interval: str) -> None:
        super().__init__("prometheus", dir)
        self._targets, self._interval = targets, interval

    def api(self, path: str, **parameters: str) -> Any:
        status, body = self._get(f"/api/v1/{path}?{urlencode(parameters)}")
        if status != HTTPStatus.OK:
            raise ValueError(f"Prometheus refused {parameters or path}: {body.decode()}")
        return json.loads(body)["data"]

    def values(self, query: str) -> list[float]:
        return [float(series["value"][1]) for series in self.api("query", query=query)["result"]]

    def _prepare(self) -> list[str | Path]:
        config = yaml.safe_load(CONFIG.read_text())
        config["global"] |= {"scrape_interval": self._interval, "evaluation_interval": self._interval}
        for group in config["scrape_configs"][0]["static_configs"]:
            own = [each for each in self._targets if each.name == group["labels"]["component"]]
            group["targets"] = [f"{HOST}:{each.port}" for each in own]
        for name in config["rule_files"]:
            (self.dir / name).write_bytes(CONFIG.with_name(name).read_bytes())
        (self.dir / CONFIG.name).write_text(yaml.safe_dump(config))
        return [
            "prometheus",
            f"--config.file={self.dir / CONFIG.name}",
            f"--storage.tsdb.path={self.dir / 'data'}",
            f"--web.listen-address={HOST}:{self.port}",
        ]

    def _serves(self) -> bool:
        try:
            return self._get("/-/ready")[0] == HTTPStatus.OK
        except (OSError, HTTPException):
            return False

    def _get(self, path: str) -> tuple[int, bytes]:
        with closing(HTTPConnection(HOST, self.port, timeout=30)) as connection:
            connection.request("GET", path)
            response = connection.getresponse()
            return response.status, response.read()
