import itertools

from storyscope import Intent, Json, Module

module = Module()
counter = itertools.count(1)


# The first intent arrives here, and so does each later one sent to the same name.
@module.on_intent
def handle(intent: Intent) -> Json:
    count = next(counter)
    print(f"Intent {count}: {intent.action}", intent.value("text"))
    return {"greeting": f"Hello, {intent.value('text')}!", "count": count}


module.run()
