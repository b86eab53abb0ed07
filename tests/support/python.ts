import { facet, STRING } from './files.js';

/** A Python module that runs its "script" parameter as the body of an async function, as a puppet does. */
export const python = {
  'py/meta/py.cmx': facet({ py: { script: STRING } }, {}, 'main.py'),
  'py/main.py': `
import asyncio, sys, textwrap
from storyscope import Module

module = Module()
memory = {}

@module.on_intent
async def handle(intent):
    scope = {**globals(), "intent": intent}
    exec("async def body():\\n" + textwrap.indent(intent.value("script"), " "), scope)
    return await scope["body"]()

module.run()
`,
};

export const pythonScript = (body: string) => ({ action: 'py', parameters: { script: { value: body } } });
