"""Uses all that the Python client gives a module."""

from storyscope import Intent, Json, Module, StoryscopeError, Tap

module = Module()
trip = module.link("trip")
card = module.child("card")


@module.on_intent
async def begin(intent: Intent) -> Json:
    trip.watch(lambda city: print(f"Notes on {city}"), pointer="/city")
    buttons: list[Json] = [{"type": "button", "id": name, "label": name} for name in ("open", "close", "refused", "leave")]
    await module.show([{"type": "input", "id": "note", "label": "Note"}, *buttons])
    return {"action": intent.action, "handler": intent.handler, "names": list(intent.parameters), "trip": intent.value("trip")}


@module.on_tap
async def tapped(tap: Tap) -> Json:
    if tap.id == "note":
        await trip.set(tap.value, pointer="/note")
        await trip.erase(pointer="/draft")
        await module.focus()
        return await trip.get()
    if tap.id == "open":
        card.watch(module.own_link("card").set)
        added = await module.add_module("card", {"action": "pin.show", "handler": "card"}, surface={"arrangement": "ontop"})
        city = await module.create_entity(type="pin.City", data={"name": "Quito"})
        await card.link("city").set_entity(city)
        await card.focus()
        return [added["outcome"], (await module.get_entity(city))["data"], await module.call("entity.get", {"reference": city})]
    if tap.id == "close":
        await card.stop()
        await card.remove()
    if tap.id == "refused":
        try:
            await trip.set(1, type="pin.Other")
        except StoryscopeError as error:
            return error.status
    if tap.id == "leave":
        module.remove_self()
    return None


@module.on_stop
def stop(_: Module) -> None:
    print("The notes stop.")


module.run()
