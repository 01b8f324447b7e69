"""What can be known of docker-compose.yml without starting it."""

import json

import yaml

from deploy.local import SERVICES
from deploy.local.cluster import GATEWAY_PORT, WORKER_PORTS
from tests.examples import ROOT
from tests.runtime.monitoring.shipped import GRAFANA, PANELS, PROMETHEUS

STACK = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def targets(name):
    (job,) = yaml.safe_load((PROMETHEUS / name).read_text())["scrape_configs"]
    return {group["labels"]["component"]: group["targets"] for group in job["static_configs"]}


def test_each_configuration_scrapes_the_ports_that_its_processes_listen_on():
    ports = {"gateway": GATEWAY_PORT, **dict(zip(SERVICES, WORKER_PORTS, strict=True))}
    assert targets("cluster.yml") == {name: [f"127.0.0.1:{port}"] for name, port in ports.items()}
    commands = {name: STACK[name]["command"] for name in ports}
    assert targets("compose.yml") == {name: [f"{name}:{c[c.index('--port') + 1]}"] for name, c in commands.items()}


def test_every_container_is_checked_unprivileged_and_published_on_loopback_only():
    assert "\nUSER 10001\n" in (ROOT / "deploy" / "Dockerfile").read_text()
    for name, service in STACK.items():
        assert "healthcheck" in service or name == "setup"
        assert "build" in service or service["user"] not in ("root", "0")
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))
        assert all((ROOT / v.partition(":")[0]).is_dir() for v in service.get("volumes", []) if v.startswith("."))


def test_no_password_has_a_default():
    text = json.dumps(STACK)
    assert text.count("_PASSWORD:?") == text.count("_PASSWORD:") + text.count("_PASSWORD}") > 0
    assert STACK["grafana"]["environment"]["GF_SECURITY_ADMIN_PASSWORD"].startswith("${GRAFANA_PASSWORD:?")


def test_the_dashboard_is_provisioned_with_the_data_source_that_its_panels_name():
    (source,) = yaml.safe_load((GRAFANA / "provisioning/datasources/prometheus.yml").read_text())["datasources"]
    (provider,) = yaml.safe_load((GRAFANA / "provisioning/dashboards/nirkh.yml").read_text())["providers"]
    assert {panel["datasource"]["uid"] for panel in PANELS} == {source["uid"]}
    assert f"./deploy/grafana/dashboards:{provider['options']['path']}:ro" in STACK["grafana"]["volumes"]


def test_the_gateway_can_be_told_which_rate_is_peak():
    assert STACK["gateway"]["environment"]["NIRKH_UDIL_PEAK_RATE"] == "${NIRKH_UDIL_PEAK_RATE:-t1}"
