"""Apache Kafka: one KRaft node that is both broker and controller."""

import secrets
from pathlib import Path

from deploy.local.child import Child, run_step
from deploy.local.java import java_tool, kafka_classpath
from deploy.local.ports import HOST, free_port
from deploy.local.sasl import SaslListener

_JVM_OPTIONS = (
    "-Xms128m",
    "-Xmx512m",
    # On few cores, the optimising compiler and a concurrent collector take time from the workers.
    "-XX:TieredStopAtLevel=1",
    "-XX:+UseSerialGC",
    "-Djava.net.preferIPv4Stack=true",
    "-Dorg.slf4j.simpleLogger.showDateTime=true",
    "-Dorg.slf4j.simpleLogger.dateTimeFormat=HH:mm:ss.SSS",
)

_ONE_SMALL_NODE = {
    "process.roles": "broker,controller",
    "node.id": 1,
    "controller.listener.names": "CONTROLLER",
    "inter.broker.listener.name": "PLAINTEXT",
    "listener.security.protocol.map": "CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SASL_SSL:SASL_SSL",
    "auto.create.topics.enable": "false",
    "group.initial.rebalance.delay.ms": 0,
    "group.min.session.timeout.ms": 2000,
    "offsets.topic.num.partitions": 2,
    "offsets.topic.replication.factor": 1,
    "transaction.state.log.num.partitions": 2,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "log.cleaner.dedupe.buffer.size": 8 * 2**20,
    # The broker waits for a heartbeat or two on the way up and on the way down.
    "broker.heartbeat.interval.ms": 250,
    # After a crash it cannot register again until its old session has run out.
    "broker.session.timeout.ms": 3000,
}


class Kafka(Child):
    def __init__(self, dir: Path, *, port: int | None = None, sasl: bool = False) -> None:
        super().__init__("kafka", dir, port=port)
        self.address = f"{HOST}:{self.port}"
        self.sasl = SaslListener(self.dir) if sasl else None
        self._controller = f"{HOST}:{free_port()}"
        self._data = self.dir / "data"

    def _prepare(self) -> list[str | Path]:
        java = [java_tool("java"), *_JVM_OPTIONS, "-cp", kafka_classpath()]
        if self.sasl:
            self.sasl.certify()
        config = self.dir / "server.properties"
        config.touch(mode=0o600)
        text = "".join(f"{key}={value}\n" for key, value in self._properties().items())
        config.write_bytes(text.encode("latin-1", "backslashreplace"))  # as Java reads it
        if not (self._data / "meta.properties").exists():
            cluster_id = f"--cluster-id={secrets.token_urlsafe(16)}"
            run_step("Formatting Kafka's log", [*java, "kafka.tools.StorageTool", "format", cluster_id, "-c", config])
        return [*java, "kafka.Kafka", config]

    def _properties(self) -> dict[str, object]:
        listeners = f"PLAINTEXT://{self.address}"
        if self.sasl:
            listeners += f",SASL_SSL://{self.sasl.address}"
        return {
            **_ONE_SMALL_NODE,
            **(self.sasl.properties() if self.sasl else {}),
            "listeners": f"{listeners},CONTROLLER://{self._controller}",
            "advertised.listeners": listeners,
            "controller.quorum.voters": f"1@{self._controller}",
            "log.dirs": self._data,
        }

    def _serves(self) -> bool:
        # The port opens earlier. This line comes once the broker is unfenced and takes requests.
        return "Kafka Server started" in self.output()
