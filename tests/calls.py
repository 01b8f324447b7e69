"""A gateway's callers: a head-end, a bank and an operator, each with its own key."""

import httpx

from nirkh_gateway import keys

ROLES = ("meter", "bank", "operator")


def add_keys(engine):
    with engine.begin() as connection:
        return {role: keys.add(connection, role, role) for role in ROLES}


class Callers:
    def __init__(self, url, secrets):
        self.url, self.secrets = url, secrets
        self.http = httpx.Client(base_url=url, timeout=60, trust_env=False)

    def auth(self, role):
        return {"Authorization": f"Bearer {self.secrets[role]}"}

    def get(self, path, role="operator", **params):
        return self.http.get(path, params=params, headers=self.auth(role))

    def post(self, path, body, role="operator"):
        return self.http.post(path, json=body, headers=self.auth(role))

    def bank(self, call, body, **headers):
        credentials = {"username": "bank", "password": self.secrets["bank"]} | headers
        response = self.http.post(f"/api/1.0/Payments/{call}", json=body, headers=credentials)
        assert response.status_code == 200
        return response.json()

    def inquire(self, number):
        return self.bank("BillInquiry", {"consumer_number": number, "bank_mnemonic": "TESTBANK", "reserved": ""})

    def pay(self, number, paisa, **fields):
        usual = {"tran_auth_id": "123456", "tran_date": "20190410", "tran_time": "101500", "bank_mnemonic": "TESTBANK"}
        body = {"consumer_number": number, "transaction_amount": f"{paisa:012}", "reserved": "", **usual, **fields}
        return self.bank("BillPayment", body)["response_Code"]

    def statement(self, account):
        return self.get(f"/v1/accounts/{account}/statement").json()
