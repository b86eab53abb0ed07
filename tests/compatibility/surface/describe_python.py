"""Prints the public names of the Python client in the current folder, with their parameters, as JSON."""

import ast
import importlib
import inspect
import json
import sys


def describe(value):
    if not inspect.isfunction(value):
        return {"kind": "value"}
    parameters = [
        {"name": one.name, "kind": one.kind.name, "default": None if one.default is one.empty else repr(one.default)}
        for one in inspect.signature(value).parameters.values()
    ]
    return {"kind": "async function" if inspect.iscoroutinefunction(value) else "function", "parameters": parameters}


def members_of(cls):
    """Its methods, its declared fields, and what its methods assign to `self`."""
    own = [base for base in cls.__mro__ if base.__module__.startswith("storyscope")]
    names = set()
    for base in own:
        names.update(vars(base), vars(base).get("__annotations__", {}), getattr(base, "__dataclass_fields__", {}))
        for node in ast.walk(ast.parse(inspect.getsource(base))):
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and getattr(node.value, "id", "") == "self":
                names.add(node.attr)
    return sorted(name for name in names if name == "__init__" or not name.startswith("_"))


sys.path.insert(0, ".")
client = importlib.import_module("storyscope")
surface = {}
for name in client.__all__:
    value = getattr(client, name)
    if inspect.isclass(value):
        surface[name] = {"kind": "exception" if issubclass(value, Exception) else "class"}
        surface.update({f"{name}.{member}": describe(getattr(value, member, None)) for member in members_of(value)})
    else:
        surface[name] = describe(value)
print(json.dumps(surface))
