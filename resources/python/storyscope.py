"""Storyscope's client for Python modules. It needs Python 3.9 or later, and only its standard library.

    from storyscope import Intent, Json, Module

    module = Module()

    @module.on_intent
    def handle(intent: Intent) -> Json:
        return {"echo": intent.value("text")}

    module.run()
"""

from __future__ import annotations

import asyncio
import base64
import contextlib
import contextvars
import inspect
import io
import itertools
import json
import math
import os
import struct
import sys
import threading
import traceback
import weakref
from dataclasses import dataclass
from pathlib import Path
from typing import Awaitable, Callable, Coroutine, Mapping, Sequence, TypeVar, Union, cast
from urllib.parse import urlsplit

__all__ = ["Agent", "AgentLink", "Child", "Entity", "Intent", "Json", "Link", "Module", "StoryscopeError", "Tap"]

Json = Union[None, bool, int, float, str, Sequence["Json"], Mapping[str, "Json"]]
JsonObject = Mapping[str, Json]
_T = TypeVar("_T")
Handler = Callable[[_T], Union[Json, Awaitable[Json]]]

_MAX_FRAME_BYTES = 16 * 1024 * 1024
_RETRY_SECONDS = 0.25
_MAX_NESTING = 128
_LONGEST_MESSAGE = 16 * 1024
_handling: contextvars.ContextVar[Json] = contextvars.ContextVar("handling", default=None)
_update_locks: weakref.WeakValueDictionary[str, asyncio.Lock] = weakref.WeakValueDictionary()


class StoryscopeError(Exception):
    """A failure with a name, such as NO_MODULES_FOUND, in `status`. Where a handler threw, `data["stack"]` is that handler's."""

    def __init__(self, status: str, message: str, data: JsonObject | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.data: JsonObject = {**(data or {}), "status": status}


@dataclass(frozen=True)
class Intent:
    action: str | None
    handler: str | None
    parameters: Mapping[str, JsonObject]
    redelivered: str | None = None
    """Set if the instance has had this intent before: "resumed", "reloaded", "attached" or "restarted"."""

    def value(self, name: str) -> Json:
        """A parameter's value, or None if it has none."""
        return self.parameters.get(name, {}).get("value")


@dataclass(frozen=True)
class Tap:
    """A page's tap may have any JSON as its `value`. `json` is the same, with the type for that."""

    id: str
    value: str | None

    @property
    def json(self) -> Json:
        return self.value


def _object(value: Json) -> JsonObject:
    return value if isinstance(value, Mapping) else {}


def _text(value: Json) -> str | None:
    return value if isinstance(value, str) else None


def _given(**members: Json) -> dict[str, Json]:
    return {key: value for key, value in members.items() if value is not None}


def _say(message: str) -> None:
    print(f"storyscope: {message}", file=sys.stderr, flush=True)


def _check_json(value: object, place: str, depth: int = 0) -> None:
    """Raises where JSON cannot hold a value, and says so where it changes one."""
    if depth > _MAX_NESTING:
        raise StoryscopeError("LIMIT_EXCEEDED", f"JSON nesting is limited to {_MAX_NESTING} levels. Does {place[:60]}… hold itself?")
    if isinstance(value, dict):
        members = cast("dict[object, object]", value)
        odd = [key for key in members if not isinstance(key, str)]
        if odd:
            _say(f"{place} has the key {odd[0]!r}, which JSON turns into a string.")
        for key, member in members.items():
            _check_json(member, f"{place}.{key}", depth + 1)
    elif isinstance(value, (list, tuple)):
        for index, item in enumerate(cast("Sequence[object]", value)):
            _check_json(item, f"{place}[{index}]", depth + 1)
    elif isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{place} is {value}, which JSON cannot hold. Send None or a string.")
    elif not (value is None or isinstance(value, (str, int, float))):
        remedy = "Is an await missing?" if inspect.isawaitable(value) else "Convert it to a dict, list or string."
        raise TypeError(f"{place} is of type {type(value).__name__}, which JSON cannot hold. {remedy}")


def _describe(error: BaseException, depth: int = 0) -> str:
    """What a sender is told of an exception."""
    try:
        words = str(error)
    except Exception:
        words = ""
    if isinstance(error, asyncio.CancelledError):
        words = f"the handler, or a task that it awaited, was cancelled{f' ({words})' if words else ''}"
    own = f"{type(error).__name__}: {words}" if words else type(error).__name__
    group = getattr(error, "exceptions", None) if "Group" in type(error).__name__ else None
    inner = cast("Sequence[object]", group) if isinstance(group, tuple) else [error.__cause__]
    causes = [_describe(cause, depth + 1) for cause in inner[:3] if isinstance(cause, BaseException) and depth < 3]
    return (f"{own} (caused by: {'; '.join(causes)})" if causes else own)[:_LONGEST_MESSAGE]


def _stack(error: BaseException) -> str:
    """What a sender gets as data.stack: the traceback, then that of the handler whose failure it passes on."""
    try:
        parts = traceback.format_exception(type(error), error, error.__traceback__, limit=-40)
    except Exception:
        return _describe(error)
    own = "".join(part if len(part) < 2000 else f"{part[:2000]}…\n" for part in parts).rstrip()
    passed_on = error.data.get("stack") if isinstance(error, StoryscopeError) else None
    return (f"{own}\nCaused by: {passed_on}" if passed_on else own)[: 2 * _LONGEST_MESSAGE]


def _print_promptly() -> None:
    """Storyscope sets this up through the environment, which flags such as -E and -I make Python ignore."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", line_buffering=True)


if "STORYSCOPE_TOKEN" in os.environ:
    _print_promptly()


class _WebSocket:
    """The client's side of RFC 6455: as much of it as the bus uses."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader = reader
        self._writer = writer

    @classmethod
    async def open(cls, url: str) -> _WebSocket:
        address = urlsplit(url)
        reader, writer = await asyncio.open_connection(address.hostname, address.port)
        key = base64.b64encode(os.urandom(16)).decode()
        writer.write(
            f"GET / HTTP/1.1\r\nHost: {address.netloc}\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
            f"Sec-WebSocket-Key: {key}\r\nSec-WebSocket-Version: 13\r\n\r\n".encode()
        )
        if not (await reader.readuntil(b"\r\n\r\n")).startswith(b"HTTP/1.1 101"):
            writer.close()
            raise ConnectionError(f"{url} is not a Storyscope bus")
        return cls(reader, writer)

    def close(self) -> None:
        self._writer.close()

    def send(self, payload: bytes, opcode: int = 0x1) -> None:
        size = len(payload)
        if size < 126:
            length = struct.pack("!B", 0x80 | size)
        elif size < 1 << 16:
            length = struct.pack("!BH", 0x80 | 126, size)
        else:
            length = struct.pack("!BQ", 0x80 | 127, size)
        # A mask guards proxies against web pages. On loopback there is neither, so it is all zeros.
        self._writer.write(bytes([0x80 | opcode]) + length + bytes(4) + payload)

    async def receive(self) -> bytes | None:
        """The next message, or None once the connection has closed."""
        message = b""
        try:
            while True:
                first, size = await self._reader.readexactly(2)
                if size >= 126:
                    size = int.from_bytes(await self._reader.readexactly(2 if size == 126 else 8), "big")
                payload = await self._reader.readexactly(size)
                opcode = first & 0x0F
                if opcode == 0x8:
                    break
                if opcode == 0x9:
                    self.send(payload, 0xA)
                elif opcode != 0xA:
                    message += payload
                    if first & 0x80:
                        return message
        except (EOFError, OSError):
            pass
        self._writer.close()
        return None


class _Peer:
    """JSON-RPC 2.0 over one socket."""

    def __init__(self, socket: _WebSocket) -> None:
        self._socket = socket
        self._ids = itertools.count(1)
        self._pending: dict[int, asyncio.Future[Json]] = {}

    def close(self) -> None:
        self._socket.close()

    def send(self, message: JsonObject) -> None:
        frame = json.dumps({"jsonrpc": "2.0", **message}, allow_nan=False).encode()
        if len(frame) > _MAX_FRAME_BYTES:
            raise StoryscopeError("LIMIT_EXCEEDED", "A frame is limited to 16 MiB, and this message is larger.")
        self._socket.send(frame)

    def call(self, method: str, params: JsonObject) -> asyncio.Future[Json]:
        for key, value in params.items():
            _check_json(value, f"{method}: {key}")
        number = next(self._ids)
        self.send({"id": number, "method": method, "params": params})
        self._pending[number] = asyncio.get_running_loop().create_future()
        return self._pending[number]

    async def listen(self, on_request: Callable[[_Peer, JsonObject], None]) -> None:
        while (frame := await self._socket.receive()) is not None:
            message = _object(json.loads(frame))
            number = message.get("id")
            if "method" in message:
                on_request(self, message)
            elif isinstance(number, int) and (answer := self._pending.pop(number, None)) and not answer.done():
                error = _object(message.get("error"))
                if error:
                    data = _object(error.get("data"))
                    answer.set_exception(StoryscopeError(str(data.get("status")), str(error["message"]), data))
                else:
                    answer.set_result(message.get("result"))
        for answer in self._pending.values():
            if not answer.done():
                answer.set_exception(StoryscopeError("BUS_UNAVAILABLE", "The connection to Storyscope closed."))


class Link:
    """One JSON document, shared by an instance and its parent. A pointer is a JSON pointer."""

    def __init__(self, module: Module, path: list[str], name: str, own: bool = False) -> None:
        self._module = module
        self._address: JsonObject = {"path": path, "name": name, "own": own}

    async def get(self, pointer: str = "") -> Json:
        return _object(await self._module.call("link.get", {**self._address, "pointer": pointer})).get("value")

    async def set(self, value: Json, pointer: str = "", type: str | None = None) -> None:
        await self._write("link.set", {"value": value, **_given(pointer=pointer, type=type)})

    async def update(self, change: Handler[Json]) -> Json:
        """Writes what `change` makes of the current value. If another write comes between, `change` is called again."""
        # A process's updates take turns, so only others' make one start over.
        async with _update_locks.setdefault(json.dumps(self._address), asyncio.Lock()):
            while True:
                before = _object(await self._module.call("link.get", {**self._address, "withVersion": True}))
                value = await _outcome(change(before.get("value")))
                write = {**self._address, "value": value, "version": before["version"], **_given(cause=_handling.get())}
                if _object(await self._module.call("link.update", write))["written"]:
                    return value

    async def set_entity(self, reference: str) -> None:
        await self._write("link.set", {"entity": reference})

    async def erase(self, pointer: str = "") -> None:
        await self._write("link.erase", {"pointer": pointer})

    def watch(self, listener: Handler[Json], pointer: str = "") -> Callable[[], None]:
        """Hears the value at once, then each change that others make. Returns the function that stops it."""
        return self._module.watch("link.watch", {**self._address, "pointer": pointer}, lambda news: listener(news.get("value")))

    async def _write(self, method: str, params: JsonObject) -> None:
        await self._module.call(method, {**self._address, **params, **_given(cause=_handling.get())})


class AgentLink:
    """One of an agent's own links, which only that agent writes."""

    def __init__(self, module: Module, agent: str, name: str) -> None:
        self._module = module
        self._address: JsonObject = {"path": [], "agent": agent, "name": name}

    async def get(self, pointer: str = "") -> Json:
        return _object(await self._module.call("link.get", {**self._address, "pointer": pointer})).get("value")

    def watch(self, listener: Handler[Json], pointer: str = "") -> Callable[[], None]:
        """Hears the value at once, then each change. Returns the function that stops it."""
        return self._module.watch("link.watch", {**self._address, "pointer": pointer}, lambda news: listener(news.get("value")))


class Agent:
    def __init__(self, module: Module, name: str) -> None:
        self._module = module
        self._name = name

    def link(self, name: str) -> AgentLink:
        return AgentLink(self._module, self._name, name)


class Entity:
    """Whoever has an entity's reference can read it, and only its creator can write it."""

    def __init__(self, module: Module, reference: str) -> None:
        self._module = module
        self._reference = reference

    async def get(self) -> Json:
        return (await self._module.get_entity(self._reference)).get("data")

    async def set(self, data: Json) -> None:
        await self._module.call("entity.set", {"reference": self._reference, "data": data, **_given(cause=_handling.get())})

    def watch(self, listener: Handler[Json]) -> Callable[[], None]:
        """Hears the data at once, then each change. Returns the function that stops it."""
        return self._module.watch("entity.watch", {"reference": self._reference}, lambda news: listener(news.get("data")))


class Child:
    def __init__(self, module: Module, name: str) -> None:
        self._module = module
        self._path = [name]

    def link(self, name: str) -> Link:
        return Link(self._module, self._path, name)

    def watch(self, listener: Handler[str]) -> Callable[[], None]:
        """Hears "absent", "starting", "running", "stopped" or "failed": at once, then at each change."""
        return self._module.watch("story.watchModule", {"path": self._path}, lambda news: listener(str(news["state"])))

    async def focus(self) -> None:
        await self._module.call("story.focus", _given(path=self._path, cause=_handling.get()))

    async def stop(self) -> None:
        await self._module.call("story.stopModule", {"path": self._path})

    async def remove(self) -> None:
        await self._module.call("story.removeModule", _given(path=self._path, cause=_handling.get()))


class Module:
    """This process as a module: the one that Storyscope launched or, started by hand, one that attaches.

    Handlers may be plain or async functions. `name` says which module this is, if the path of its
    program does not; `manifest` announces one that is not on disk.
    """

    def __init__(self, name: str | None = None, manifest: JsonObject | None = None) -> None:
        self._name = os.environ.get("STORYSCOPE_MODULE", name)
        self._manifest = manifest
        self._on_intent: Handler[Intent] = lambda _: None
        self._on_tap: Handler[Tap] = lambda _: None
        self._on_stop: Handler[Module] = lambda _: None
        self._seat: _Peer | None = None
        self._waiting: list[asyncio.Future[_Peer]] = []
        self._watches: dict[int, tuple[str, JsonObject, Handler[JsonObject]]] = {}
        self._watch_ids = itertools.count(1)
        self._tasks: set[asyncio.Future[None]] = set()
        self._ending = False
        self._modules_reported = 0

    def on_intent(self, handler: Handler[Intent]) -> Handler[Intent]:
        """Gets the first intent and every later one. What it returns, or raises, goes back to the sender."""
        self._on_intent = handler
        return handler

    def on_tap(self, handler: Handler[Tap]) -> Handler[Tap]:
        self._on_tap = handler
        return handler

    def on_stop(self, handler: Handler[Module]) -> Handler[Module]:
        """The process is about to be ended, and has one second."""
        self._on_stop = handler
        return handler

    async def add_module(self, name: str, intent: JsonObject, surface: JsonObject | None = None) -> JsonObject:
        """Adds or reuses a child, and returns {outcome, url, path, result} once it has handled the intent."""
        return _object(await self.call("story.addModule", _given(name=name, intent=intent, surface=surface, cause=_handling.get())))

    async def ask(self, intent: JsonObject) -> Json:
        """Sends an intent to an agent, by its action or its handler, and returns the agent's result."""
        return _object(await self.call("agent.ask", _given(intent=intent, cause=_handling.get()))).get("result")

    def agent(self, name: str) -> Agent:
        return Agent(self, name)

    @property
    def data_folder(self) -> Path:
        """The folder for files that this story's profile keeps. It exists, and is also in STORYSCOPE_DATA."""
        if "STORYSCOPE_DATA" not in os.environ:
            raise RuntimeError("A process that was started by hand has a data folder only from its first intent on.")
        return Path(os.environ["STORYSCOPE_DATA"])

    def child(self, name: str) -> Child:
        return Child(self, name)

    def link(self, name: str) -> Link:
        return Link(self, [], name)

    def own_link(self, name: str) -> Link:
        return Link(self, [], name, own=True)

    async def values(self, intent: Intent) -> dict[str, Json]:
        """The value of each of an intent's parameters. For an entity, its data. An empty slot is left out."""
        values: dict[str, Json] = {}
        for name, parameter in intent.parameters.items():
            entity = _text(parameter.get("entity"))
            if entity is not None:
                values[name] = (await self.get_entity(entity)).get("data")
            elif "value" in parameter:
                values[name] = parameter["value"]
        return values

    async def create_entity(self, type: str | Sequence[str], data: Json) -> str:
        return str(_object(await self.call("entity.create", {"type": type, "data": data, **_given(cause=_handling.get())}))["reference"])

    async def get_entity(self, reference: str) -> JsonObject:
        return _object(await self.call("entity.get", {"reference": reference}))

    def entity(self, reference: str) -> Entity:
        return Entity(self, reference)

    async def show(self, view: Sequence[JsonObject]) -> None:
        await self.call("view.show", _given(view=view, cause=_handling.get()))

    async def focus(self) -> None:
        await self.call("story.focus", _given(path=[], cause=_handling.get()))

    def remove_self(self) -> None:
        self._start(self._quietly("story.removeModule", {"path": []}))

    async def call(self, method: str, params: JsonObject) -> Json:
        """Any method of the bus. It waits until this process stands for an instance."""
        peer = self._seat
        if peer is None:
            self._waiting.append(asyncio.get_running_loop().create_future())
            peer = await self._waiting[-1]
        return await peer.call(method, params)

    def watch(self, method: str, params: JsonObject, listener: Handler[JsonObject]) -> Callable[[], None]:
        """Any watch of the bus. It is made again whenever this process is given an instance anew."""
        number = next(self._watch_ids)
        self._watches[number] = (method, {**params, "watch": number}, listener)
        if self._seat:
            self._start(self._quietly(method, self._watches[number][1]))

        def stop() -> None:
            if self._watches.pop(number, None) and self._seat:
                self._start(self._quietly("unwatch", {"watch": number}))

        return stop

    def run(self) -> None:
        """Serves until the instance is stopped or, if started by hand, until it is interrupted.

        It returns at once in a child that multiprocessing starts, which imports the program again to find its functions.
        """
        if _is_imported_by_child():
            return
        try:
            asyncio.run(self._serve())
        except KeyboardInterrupt:
            pass
        except (StoryscopeError, OSError) as error:
            sys.exit(f"storyscope: {error}")

    async def _serve(self) -> None:
        url, token = os.environ.get("STORYSCOPE_URL"), os.environ.get("STORYSCOPE_TOKEN")
        self._report_loaded()
        self._report_uncaught()
        if url and token:
            await self._converse(url, token, None)
            await self._stop()
        entry = Path(sys.argv[0]).resolve()
        attachment = _given(module=self._name, entry=str(entry), manifest=self._manifest, pid=os.getpid())
        for attempt in itertools.count():
            try:
                address = _find_bus(entry)
                await self._converse(str(address["url"]), str(address["token"]), attachment)
            except (OSError, EOFError, StoryscopeError) as error:
                if isinstance(error, StoryscopeError) and error.status not in ("BUS_UNAVAILABLE", "UNAUTHORIZED"):
                    raise
                if attempt == 0:
                    _say("waiting for Storyscope to open this workspace…")
            await asyncio.sleep(_RETRY_SECONDS)

    async def _converse(self, url: str, token: str, attachment: JsonObject | None) -> None:
        peer = _Peer(await _WebSocket.open(url))
        greeting = peer.call("hello", _given(protocol=1, token=token, features=["stop", "cause", "idle"], attach=attachment))
        if attachment is None:
            self._take_seat(peer)
        listening = asyncio.ensure_future(peer.listen(self._receive))
        identity = _object(await greeting)
        if attachment is not None:
            _say(f"attached as {', '.join(cast('list[str]', identity['urls']))}")
        await listening
        if attachment is not None:
            self._seat = None

    def _take_seat(self, peer: _Peer) -> None:
        self._seat = peer
        for method, params, _ in self._watches.values():
            self._start(self._quietly(method, params))
        waiting, self._waiting = self._waiting, []
        for call in waiting:
            if not call.cancelled():
                call.set_result(peer)

    def _receive(self, peer: _Peer, message: JsonObject) -> None:
        method, params = message["method"], _object(message.get("params"))
        if method == "handleIntent":
            sent = _object(params["intent"])
            parameters = {name: _object(parameter) for name, parameter in _object(sent.get("parameters")).items()}
            intent = Intent(_text(sent.get("action")), _text(sent.get("handler")), parameters, _text(params.get("redelivered")))
            self._start(self._answer(peer, message, self._on_intent, intent))
        elif method == "handleTap":
            self._start(self._answer(peer, message, self._on_tap, Tap(str(params["id"]), cast("str | None", params.get("value")))))
        elif method == "watched" and (watch := self._watches.get(cast(int, params["watch"]))):
            self._start(self._answer(peer, message, watch[2], _object(params["value"])))
        elif method == "idle":
            peer.send({"id": message["id"], "result": _is_idle()})
        elif method == "seated":
            os.environ["STORYSCOPE_DATA"] = str(params["data"])
            self._take_seat(peer)
        elif method == "unseated":
            self._seat = None
        elif method in ("stop", "superseded"):
            self._start(self._stop())

    async def _answer(self, peer: _Peer, message: JsonObject, handler: Handler[_T], argument: _T) -> None:
        _handling.set(_object(message.get("params")).get("seq"))
        try:
            try:
                result = await _outcome(handler(argument))
            finally:
                self._report_loaded()
            if "id" in message:
                _check_json(result, "result")
                peer.send({"id": message["id"], "result": result})
        except (SystemExit, KeyboardInterrupt) as ending:
            self._ending = True
            # A thread can keep the process alive, so its last words and its goodbye do not wait for the exit.
            peer.close()
            if isinstance(ending, SystemExit) and not isinstance(ending.code, (int, type(None))):
                print(ending.code, file=sys.stderr)
                raise SystemExit(1) from None
            raise
        except BaseException as error:
            # A process that is ending cancels every handler, and the host tells their senders how it ended.
            if self._ending:
                raise
            with contextlib.suppress(OSError, ValueError):
                traceback.print_exc()
            if "id" in message:
                failure = {"code": -32000, "message": _describe(error), "data": {"stack": _stack(error)}}
                peer.send({"id": message["id"], "error": failure})
            else:
                await self._quietly("watch.threw", _given(message=_describe(error), stack=_stack(error), cause=_handling.get()))

    def _report_uncaught(self) -> None:
        """Python only prints what a task, a callback or a thread raises. From now on, that is a fault of the story too."""
        loop = asyncio.get_running_loop()
        earlier_hook = threading.excepthook

        def send(error: BaseException) -> None:
            if self._seat and not self._ending:
                self._start(self._quietly("watch.threw", {"message": _describe(error), "stack": _stack(error), "uncaught": True}))

        def report(error: object) -> None:
            if isinstance(error, Exception):
                # The loop may be closed by now.
                with contextlib.suppress(RuntimeError):
                    loop.call_soon_threadsafe(send, error)

        def in_loop(_: asyncio.AbstractEventLoop, context: dict[str, object]) -> None:
            report(context.get("exception"))
            loop.default_exception_handler(context)

        def in_thread(arguments: threading.ExceptHookArgs) -> None:
            report(arguments.exc_value)
            earlier_hook(arguments)

        loop.set_exception_handler(in_loop)
        threading.excepthook = in_thread

    def _report_loaded(self) -> None:
        """Lists the files that this process has imported, so that Storyscope can reload it when one is saved."""
        target = os.environ.get("STORYSCOPE_LOADED_LIST")
        if not target or len(sys.modules) == self._modules_reported:
            return
        self._modules_reported = len(sys.modules)
        # A plain getattr would make a lazy module load.
        files = [inspect.getattr_static(module, "__file__", None) for module in list(sys.modules.values())]
        library = os.path.dirname(os.__file__) + os.sep
        own = [os.path.realpath(file) for file in files if isinstance(file, str) and not file.startswith(library)]
        with contextlib.suppress(OSError):
            Path(target).parent.mkdir(exist_ok=True)
            Path(target).write_text(json.dumps(own), encoding="utf-8")

    async def _stop(self) -> None:
        try:
            await asyncio.wait_for(_outcome(self._on_stop(self)), 1)
        except SystemExit:
            pass
        except BaseException:
            traceback.print_exc()
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(OSError, ValueError):
                stream.flush()
        # Other handlers may be waiting on calls that will never be answered.
        os._exit(0)

    async def _quietly(self, method: str, params: JsonObject) -> None:
        try:
            await self.call(method, params)
        except StoryscopeError as error:
            _say(f"{method}: {error}")

    def _start(self, work: Coroutine[None, None, None]) -> None:
        # The event loop holds its tasks only weakly.
        task = asyncio.ensure_future(work)
        self._tasks.add(task)
        task.add_done_callback(self._finished)

    def _finished(self, task: asyncio.Future[None]) -> None:
        self._tasks.discard(task)
        # Unless it is asked for, asyncio reports a handler's sys.exit() as an exception that nobody caught.
        if self._ending and not task.cancelled():
            task.exception()


async def _outcome(result: Json | Awaitable[Json]) -> Json:
    return await result if inspect.isawaitable(result) else result


def _is_idle() -> bool:
    """Whether only a message can wake this process. Two tasks are ours: one serves, and one listens."""
    timers = getattr(asyncio.get_running_loop(), "_scheduled", None)
    if timers is None or threading.active_count() > 1 or len(asyncio.all_tasks()) > 2:
        return False
    return all(timer.cancelled() for timer in timers)


def _is_imported_by_child() -> bool:
    """Whether the caller runs as part of multiprocessing's import of the program, which it names __mp_main__."""
    frames = (frame for frame, _ in traceback.walk_stack(inspect.currentframe()))
    return any(frame.f_globals.get("__name__") == "__mp_main__" and frame.f_code.co_name == "<module>" for frame in frames)


def _find_bus(entry: Path) -> JsonObject:
    for start in (Path(os.environ.get("STORYSCOPE_WORKSPACE", entry.parent)).resolve(), Path.cwd()):
        for folder in (start, *start.parents):
            advertised = folder / ".storyscope" / "bus.json"
            if advertised.is_file():
                return _object(json.loads(advertised.read_text(encoding="utf-8")))
    raise StoryscopeError("BUS_UNAVAILABLE", "No Storyscope has this workspace open.")
