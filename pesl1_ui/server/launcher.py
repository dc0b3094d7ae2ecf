"""What serve.py adds to Streamlit's server. It is all for speed: the pages need none of it."""

import gc
import socket
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

import numpy as np
import streamlit as st
from starlette.middleware import Middleware

from pesl1_core import METHODS, denoise

from .compression import Compression

MIDDLEWARE = [Middleware(Compression)]

_TRIAL_SAMPLES = 1024


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    send_at_once(st.get_option("server.port"))
    _load_for_good()
    yield


def _load_for_good() -> None:
    """Load what the methods import on first use, and exempt it from garbage collection.

    Otherwise the first visitor to choose a method holds up the rest for a second, and each full collection
    holds up everyone for a tenth of one.
    """
    signal = np.random.default_rng(0).normal(size=_TRIAL_SAMPLES)
    for method in METHODS:
        with suppress(ValueError):  # a rule from a file may fail, and its page will say so
            denoise(signal, method)
    gc.collect()
    gc.freeze()


def send_at_once(port: int) -> None:
    """Turn off Nagle's algorithm, which holds back the end of every other response by 40 ms.

    Streamlit does not hand out its socket, so it is looked for among the process's objects. Connections
    inherit the option from it.
    """
    for each in gc.get_objects():
        if type(each) is socket.socket and each.family in (socket.AF_INET, socket.AF_INET6):
            with suppress(OSError):  # it may be closed
                if each.getsockname()[1] == port:
                    each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
