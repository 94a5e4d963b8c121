import time

import pytest
from world import World


@pytest.fixture
def world(tmp_path, monkeypatch):
    world = World(tmp_path)
    try:
        world.set_up()
        # The client's clock moves only when a test says so, however busy the machine is.
        monkeypatch.setattr(time, "time", lambda: world.now)
        yield world
    finally:
        world.tear_down()
