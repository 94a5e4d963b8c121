import math

import pytest
from world import brief, refused

from paidup import Access
from paidup.testing import fake_access


def test_it_is_a_real_answer():
    access = fake_access(plan="pro", features={"sso", "api"}, limits={"a": 3, "b": "unlimited", "c": math.inf})
    assert access == Access(True, "pro", ["api", "sso"], {"a": 3, "b": "unlimited", "c": "unlimited"}, [], "live")
    assert [access.can("sso"), access.can("s"), access.limit("c"), access.limit("d")] == [True, False, math.inf, 0]


def test_it_is_active_on_any_plan_but_the_free_one_unless_told_otherwise():
    assert brief(fake_access()) == (False, None, "live")
    assert not fake_access(plan="free") and not fake_access(plan="hobby", active=False) and fake_access(active=True)
    assert fake_access(source="default").source == "default"


@pytest.mark.parametrize("limit", [-1, 1.5, "10", None, True, math.nan, []])
def test_a_limit_that_paidup_would_never_give_is_refused(limit):
    with refused("INVALID_OPTION", match="limit seats"):
        fake_access(limits={"seats": limit})


def test_one_feature_without_a_list_is_refused():
    with refused("INVALID_OPTION", match="features"):
        fake_access(features="export")
