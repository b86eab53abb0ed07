import asyncio
import json
from pathlib import Path

from storyscope import Intent, Json, Module

module = Module()


@module.on_intent
async def price(intent: Intent) -> Json:
    item = str(intent.value("item"))
    # Cake is slow, for as long as a test keeps this file.
    while item == "Cake" and Path("baking").exists():
        await asyncio.sleep(0.02)
    prices = json.loads(Path("prices.json").read_text())
    return {"euros": prices[item]}


module.run()
