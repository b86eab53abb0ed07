"""Notes on a restaurant. They are kept in a link of the module's own, so they survive a resume."""

from storyscope import Intent, Json, Module, Tap

module = Module()
notes = module.own_link("notes")


async def notes_by_restaurant() -> tuple[str, dict[str, Json]]:
    kept = await notes.get()
    return str(await module.link("restaurant").get("/name")), dict(kept) if isinstance(kept, dict) else {}


async def draw() -> Json:
    name, kept = await notes_by_restaurant()
    await module.show(
        [
            {"type": "heading", "text": name},
            {"type": "text", "text": kept.get(name, "No review yet.")},
            {"type": "input", "id": "review", "label": "Your review"},
        ]
    )
    return {"restaurant": name, "reviewed": name in kept}


@module.on_intent
async def show(_: Intent) -> Json:
    return await draw()


@module.on_tap
async def save(tap: Tap) -> Json:
    name, kept = await notes_by_restaurant()
    await notes.set({**kept, name: tap.value})
    print(f"Saved a review of {name}")
    return await draw()


module.run()
