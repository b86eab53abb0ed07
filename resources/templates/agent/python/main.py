from storyscope import Intent, Json, Module

module = Module()


# Each ask arrives here, from any story of the profile.
@module.on_intent
async def handle(intent: Intent) -> Json:
    # An own link outlasts this process, and modules can watch it.
    count = await module.own_link("count").update(lambda before: before + 1 if isinstance(before, int) else 1)
    return {"greeting": f"Hello, {intent.value('text')}!", "count": count}


module.run()
