"""A Kafka listener that asks for SASL PLAIN over TLS, with a throwaway password and certificate."""

import secrets
from pathlib import Path

from deploy.local.child import run_step
from deploy.local.java import java_tool
from deploy.local.ports import HOST, free_port


class SaslListener:
    def __init__(self, dir: Path) -> None:
        self.port = free_port()
        self.address = f"{HOST}:{self.port}"
        self.username = "nirkh"
        self.password = secrets.token_hex(16)
        self.ca_file = dir / "ca.pem"
        self._keystore = dir / "keystore.p12"
        self._keystore_password = secrets.token_hex(16)
        self._certified = False

    def certify(self) -> None:
        """Make the self-signed certificate, once, so that clients still trust a restarted broker."""
        if self._certified:
            return
        self._keystore.unlink(missing_ok=True)
        keytool = [java_tool("keytool"), "-keystore", str(self._keystore), "-storepass", self._keystore_password]
        subject = ["-dname", "CN=localhost", "-ext", f"san=ip:{HOST},dns:localhost"]
        run_step("Making a certificate", [*keytool, "-genkeypair", "-alias", "kafka", "-keyalg", "EC", *subject])
        run_step("Exporting it", [*keytool, "-exportcert", "-alias", "kafka", "-rfc", "-file", self.ca_file])
        self._certified = True

    def properties(self) -> dict[str, object]:
        login = "org.apache.kafka.common.security.plain.PlainLoginModule"
        jaas = f'{login} required user_{self.username}="{self.password}";'
        return {
            "sasl.enabled.mechanisms": "PLAIN",
            "listener.name.sasl_ssl.plain.sasl.jaas.config": jaas,
            "ssl.keystore.type": "PKCS12",
            "ssl.keystore.location": self._keystore,
            "ssl.keystore.password": self._keystore_password,
        }
