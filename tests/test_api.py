"""What programs may rely on. `python -m tests.test_api` lists it afresh; nothing in the list may be lost."""

import dataclasses
import inspect
from pathlib import Path

import sbml_relu as sr
from sbml_relu import cli

LISTING = Path(__file__).with_name("public_api.txt")


def parameters(function):
    signature = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
    return str(signature.replace(parameters=bare, return_annotation=signature.empty))


def described(name, thing):
    if inspect.ismodule(thing):
        for member in thing.__all__:
            yield from described(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        yield f"{name}: {' '.join(field.name for field in fields if field.name[0] != '_')}".strip()
        for member in sorted(vars(thing).keys() - {field.name for field in fields}):
            if not member.startswith("_"):
                yield from described(f"{name}.{member}", getattr(thing, member))
    else:
        yield name + (parameters(thing) if callable(thing) else "")


def public_api():
    yield from described("sbml_relu", sr)
    commands = {f"sbml-relu {name}": command for name, command in cli._commands.commands.items()}
    for name, command in {
        "onnx2sbml": cli.convert.onnx2sbml,
        "sbml2onnx": cli.convert.sbml2onnx,
        **commands,
    }.items():
        for option in command.params:
            yield " ".join([name, *option.opts, *getattr(option.type, "choices", ())])


def test_the_public_api_is_pinned():
    assert list(public_api()) == LISTING.read_text().splitlines()


if __name__ == "__main__":
    LISTING.write_text("".join(f"{line}\n" for line in public_api()))
