"""The pytest fixture `paidup_emulator`. pytest finds it by itself once the package is installed."""

# pytest loads this in every project that has the client, and before 7.0 it lacks the types named here.
from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pytest

from .._error import PaidupError
from ._connect import start_emulator
from ._emulator import Emulator


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("paidup_catalog", "The catalog that Paidup's emulator starts with, relative to this file.")
    parser.addini("paidup_app", "The app under test, if Paidup's catalog has several.")


@pytest.fixture(scope="session")
def paidup_emulator_options() -> dict[str, Any]:
    """Override this in conftest.py to pass arguments to `start_emulator`. They win over pytest's settings."""
    return {}


@pytest.fixture(scope="session")
def paidup_emulator_session(pytestconfig: pytest.Config, paidup_emulator_options: dict[str, Any]) -> Iterator[Emulator]:
    """The emulator without the reset, for a fixture that outlasts a test."""
    directory = pytestconfig.inipath.parent if pytestconfig.inipath else pytestconfig.rootpath
    catalog = pytestconfig.getini("paidup_catalog")
    settings = {"catalog": catalog and directory / catalog, "app": pytestconfig.getini("paidup_app")}
    with start_emulator(**settings | paidup_emulator_options) as emulator:
        yield emulator


@pytest.fixture
def paidup_emulator(paidup_emulator_session: Emulator) -> Emulator:
    """Paidup's emulator, with no accounts. One process serves the whole session, and is reset before each test."""
    try:
        paidup_emulator_session.reset()
    except PaidupError as error:
        # The reset has happened, and the failure belongs to an earlier test.
        if error.code != "FORWARD_FAILED":
            raise
    return paidup_emulator_session
