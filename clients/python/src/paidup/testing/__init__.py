"""Tests an app against Paidup's emulator, or with no server at all. The pytest fixture is in `plugin`."""

from ._connect import connect_emulator, start_emulator
from ._emulator import Adjustment, DeliveryMode, Emulator, InvoiceTerms, PaddleApi, Payment, SyncRun
from ._fake import fake_access

__all__ = [
    "Adjustment",
    "DeliveryMode",
    "Emulator",
    "InvoiceTerms",
    "PaddleApi",
    "Payment",
    "SyncRun",
    "connect_emulator",
    "fake_access",
    "start_emulator",
]
