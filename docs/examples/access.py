"""Asks Paidup whether an org may use an app, and prints "allow" or "deny".

PAIDUP_URL=http://127.0.0.1:3000 PAIDUP_KEY=... python3 access.py ORG_ID APP_KEY [LAST_ANSWER]
"""

import json
import os
import sys
from http.client import HTTPException
from urllib.parse import urlencode
from urllib.request import Request, urlopen

PAIDUP_URL = os.environ.get("PAIDUP_URL", "http://127.0.0.1:3000")
PAIDUP_KEY = os.environ["PAIDUP_KEY"]


def has_access(org_id: str, app_key: str, last_answer: bool) -> bool:
    """No answer is not a "no".

    If Paidup doesn't answer in 2 seconds, the org's last answer stands, so an outage
    neither locks out a payer nor lets in a stranger. Keep that answer with the org, and
    start it at False.
    """
    query = urlencode({"org_id": org_id, "app_key": app_key})
    headers = {"Authorization": f"Bearer {PAIDUP_KEY}"}
    request = Request(f"{PAIDUP_URL}/api/access?{query}", headers=headers)
    try:
        with urlopen(request, timeout=2) as response:
            return json.load(response)["data"]["active"] is True
    except (OSError, HTTPException, ValueError, KeyError) as error:
        print(f"Paidup gave no answer: {error}", file=sys.stderr)
        return last_answer


if __name__ == "__main__":
    allowed = has_access(sys.argv[1], sys.argv[2], sys.argv[3:] == ["allow"])
    print("allow" if allowed else "deny")
