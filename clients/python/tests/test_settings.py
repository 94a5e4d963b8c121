import json
import math
from pathlib import Path

import pytest
from world import refused

from paidup import Paidup
from paidup._settings import api_key, base_url

PASTED = json.loads((Path(__file__).parents[2] / "pasted-settings.json").read_text(encoding="utf-8"))
BAD = {
    "url": PASTED["refusedUrls"],
    "key": PASTED["refusedKeys"],
    "webhook_secret": PASTED["refusedSecrets"],
    "app": [None, ""],
    "timeout": [0, math.nan, math.inf, "2"],
}


def test_addresses_and_keys_are_read_as_people_paste_them():
    assert {url: base_url(url) for url in PASTED["urls"]} == PASTED["urls"]
    assert {api_key(key) for key in PASTED["keys"]} == {"paidup_sa_1"}


@pytest.mark.parametrize(("name", "value"), [(name, value) for name, values in BAD.items() for value in values])
def test_a_bad_option_is_refused_at_once_by_its_name_and_without_its_value(name, value):
    with refused("INVALID_OPTION", match=f"^{name} (?!.*hunter2)"):
        Paidup(**{"url": "https://pay.example", "key": "paidup_sa_1", "app": "teams", name: value})
