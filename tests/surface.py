"""The public surface as data. Run as a script on a release, it prints tests/data/released-surface.json."""

import inspect
import json

import exactpc as pc
from exactpc.cli import main


def parameters(function):
    return [[p.name, p.kind.name, repr(p.default)] for p in inspect.signature(function).parameters.values()]


def members(kind):
    names = {*dir(kind), *getattr(kind, "__dataclass_fields__", ())} - {*dir(Exception), *dir(OSError), *dir(tuple)}
    return sorted(name for name in names if not name.startswith("_"))


def surface():
    public = {name: getattr(pc, name) for name in pc.__all__}
    public |= {f"strategies.{name}": getattr(pc.strategies, name) for name in pc.strategies.__all__}
    classes = {name: members(kind) for name, kind in public.items() if inspect.isclass(kind)}
    public |= {f"{name}.{member}": getattr(public[name], member, None) for name in classes for member in classes[name]}
    return {
        "classes": classes,
        "functions": {name: parameters(value) for name, value in public.items() if inspect.isfunction(value)},
        "options": {
            name: {flag: list(getattr(p.type, "choices", ())) for p in command.params for flag in p.opts}
            for name, command in main.commands.items()
        },
    }


if __name__ == "__main__":
    print(json.dumps(surface(), sort_keys=True))  # noqa: T201
