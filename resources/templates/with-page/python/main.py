from dataclasses import asdict, dataclass

from storyscope import Intent, Json, Module, Tap


@dataclass
class State:
    name: str = "world"
    waves: int = 0


module = Module()
state = State()


async def draw() -> None:
    """The module owns the state, and the page draws what it is given."""
    await module.show([{"type": "page", "id": "main", "src": "ui/index.html", "data": asdict(state)}])


@module.on_intent
async def handle(intent: Intent) -> Json:
    state.name = str(intent.value("text") or state.name)
    await draw()
    return {"greeting": f"Hello, {state.name}!"}


@module.on_tap
async def tapped(tap: Tap) -> Json:
    """The page's `tap` arrives here, and resolves to what this returns."""
    if tap.id == "wave" and isinstance(tap.json, int):
        state.waves += tap.json
    await draw()
    return {"waves": state.waves}


module.run()
