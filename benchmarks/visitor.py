"""A visitor without a browser: it speaks Streamlit's websocket protocol, and our intents, to a server on loopback."""

import asyncio
import gzip
import http.client
import json
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, closing
from http.cookies import SimpleCookie
from typing import Any
from urllib.parse import parse_qsl, urlencode

from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.Common_pb2 import FileURLsRequest
from streamlit.proto.Element_pb2 import Element
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.asyncio.client import ClientConnection, connect

from pesl1_ui.view.exchange import INTENT, RECEIPT

_WIDGETS = ("selectbox", "slider", "button")
_TIMEOUT_SECONDS = 300
_CATCH_UP_SECONDS = 0.25


class Visitor:
    """One open page. `widgets` maps labels to the widgets seen so far; `errors` lists what went wrong.

    `addresses` lists where the page's audio and downloads were served.
    """

    def __init__(self, socket: ClientConnection, port: int, page: str, query: str) -> None:
        self._socket, self._port, self._page, self._session = socket, port, page, ""
        self.query, self._page_hash = query, ""
        self.widgets: dict[str, Any] = {}
        self.errors: list[str] = []
        self.notices: list[str] = []
        self.addresses: list[str] = []
        self._fragments: dict[str, str] = {}
        self._downloads: list[str] = []
        self._moves = self._intents = 0
        self._is_behind = False

    async def run(self, label: str = "", **value: Any) -> float:
        """Run the page, after setting the widget `label` if one is named. Returns the seconds it took."""
        return await self._rerun(label, [WidgetState(id=self.widgets[label].id, **value)] if label else [])

    async def slide(self, label: str, position: float, done: bool = True) -> float:
        """Move a live slider, as its script reports that. `done` is False in the middle of a drag."""
        return await self._move(label, position, done)

    async def catch_up(self) -> None:
        """Ask for the rest of the page if only its first screen has run, as a browser does after a pause."""
        if self._is_behind:
            await asyncio.sleep(_CATCH_UP_SECONDS)
            await self.run()

    async def _move(self, label: str, value: Any, done: bool) -> float:
        self._moves += 1
        component = self.widgets[label].id
        events = json.dumps([{"event": "move", "value": {"id": self._moves, "done": done, "value": value}}])
        trigger = WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{component}__events", json_trigger_value=events)
        before = self.query
        seconds = await self._rerun(label, [trigger])
        self.query = self.query if done else before
        return seconds

    async def _rerun(self, label: str, states: list[WidgetState]) -> float:
        message = BackMsg()
        self._intents += 1
        query = f"{self.query}&{urlencode({INTENT: json.dumps({'number': self._intents})})}".lstrip("&")
        message.rerun_script.query_string, message.rerun_script.page_name = query, self._page
        message.rerun_script.page_script_hash = self._page_hash  # or Streamlit takes it for a change of page
        message.rerun_script.widget_states.widgets.extend(states)
        if label:
            message.rerun_script.fragment_id = self._fragments[label]
        self._is_behind = bool(message.rerun_script.fragment_id)
        start = time.perf_counter()
        await self._socket.send(message.SerializeToString())
        while (await self._until("script_finished")).script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN:
            pass
        return time.perf_counter() - start

    async def upload(self, name: str, content: bytes) -> float:
        """Send a file to the page's uploader, and run the page on it."""
        wanted = FileURLsRequest(request_id="1", file_names=[name], session_id=self._session)
        request = BackMsg(file_urls_request=wanted)
        await self._socket.send(request.SerializeToString())
        urls = (await self._until("file_urls_response")).file_urls_response.file_urls[0]
        await asyncio.to_thread(self._put, urls.upload_url, name, content)
        info = {"name": name, "size": len(content), "file_id": urls.file_id, "file_urls": urls}
        return await self.run("file_uploader", file_uploader_state_value={"uploaded_file_info": [info]})

    async def download(self, label: str, delay: float = 0.0) -> bytes:
        """Click a download button, and fetch its file `delay` seconds later. A lost file is an error."""
        earlier = set(self._downloads)
        await self.run(label, trigger_value=True)
        new = [address for address in self._downloads if address not in earlier]
        await asyncio.sleep(delay)
        content = await asyncio.to_thread(fetch, self._port, new[0]) if new else None
        if not content:
            self.errors.append(f"{label} brought no file")
        return content or b""

    def _put(self, path: str, name: str, content: bytes) -> None:
        server = http.client.HTTPConnection("127.0.0.1", self._port, timeout=_TIMEOUT_SECONDS)
        server.request("GET", "/_stcore/health")
        with server.getresponse() as response:
            response.read()
            token = SimpleCookie(response.headers["Set-Cookie"])["_streamlit_xsrf"].value
        head = f'--edge\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'.encode()
        headers = {"Content-Type": "multipart/form-data; boundary=edge", "X-Xsrftoken": token}
        headers["Cookie"] = f"_streamlit_xsrf={token}"
        server.request("PUT", path, [head, content, b"\r\n--edge--\r\n"], headers)
        if (status := server.getresponse().status) != 204:
            self.errors.append(f"upload refused with status {status}")
        server.close()

    async def _until(self, kind: str) -> ForwardMsg:
        async with asyncio.timeout(_TIMEOUT_SECONDS):
            while True:
                message = ForwardMsg.FromString(await self._socket.recv(decode=False))
                self._note(message)
                if message.WhichOneof("type") == kind:
                    return message

    def _note(self, message: ForwardMsg) -> None:
        element = message.delta.new_element
        kind = element.WhichOneof("type")
        if message.HasField("new_session"):
            self._session = message.new_session.initialize.session_id
        elif message.HasField("navigation"):
            self._page_hash = message.navigation.page_script_hash
        elif message.HasField("page_info_changed"):
            self._take_receipt(
                dict(parse_qsl(message.page_info_changed.query_string, keep_blank_values=True))
            )
        elif kind and (label := _label(element)):
            self.widgets[label], self._fragments[label] = getattr(element, kind), message.delta.fragment_id
        elif kind == "audio":
            self.addresses.append(element.audio.url)
        elif kind == "progress":
            self.notices.append(element.progress.text)
        elif kind == "exception":
            self.errors.append(element.exception.message)
        elif kind == "alert":
            (self.errors if element.alert.format == Alert.ERROR else self.notices).append(element.alert.body)

    def _take_receipt(self, query: dict[str, str]) -> None:
        query.pop(INTENT, None)
        address = json.loads(query.pop(RECEIPT, "{}")).get("save")
        self.query = urlencode(query)
        if address and address not in self._downloads:
            self._downloads.append(address)
            self.addresses.append(address)


def _data(component: Any) -> dict[str, Any]:
    return json.loads(component.json)[0]


def _label(element: Element) -> str:
    """The label of a control, or else its kind; empty for any other element."""
    kind = element.WhichOneof("type")
    if kind == "file_uploader":
        return kind
    if kind == "bidi_component":
        name = element.bidi_component.component_name
        return _data(element.bidi_component)["label"] if name == "pesl1_slider" else name
    return getattr(element, kind).label if kind in _WIDGETS else ""


def fetch(port: int, address: str) -> bytes | None:
    """The whole file, asked for as a browser asks; None if the server does not have it."""
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=_TIMEOUT_SECONDS)) as server:
        server.request("GET", address, headers={"Accept-Encoding": "gzip"})
        response = server.getresponse()
        content = response.read()  # raises if it is shorter than announced
    if response.status != http.HTTPStatus.OK:
        return None
    return gzip.decompress(content) if response.headers["Content-Encoding"] == "gzip" else content


@asynccontextmanager
async def visiting(port: int, page: str = "", query: str = "") -> AsyncIterator[Visitor]:
    """Connect to the app on this computer's `port`. Leaving the block closes the tab."""
    url = f"ws://127.0.0.1:{port}/_stcore/stream"
    async with connect(url, max_size=None, compression=None, proxy=None, open_timeout=60) as socket:
        yield Visitor(socket, port, page, query)
