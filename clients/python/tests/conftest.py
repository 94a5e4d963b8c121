import time

import pytest
from world import World


@pytest.fixture(params=["blocking", "async"])
def world(request, tmp_path, monkeypatch):
    """Each test runs with both clients, as they must behave alike."""
    world = World(tmp_path, is_async=request.param == "async")
    try:
        world.set_up()
        # The client's clock moves only when a test says so, however busy the machine is.
        monkeypatch.setattr(time, "time", lambda: world.now)
        yield world
    finally:
        world.tear_down()
