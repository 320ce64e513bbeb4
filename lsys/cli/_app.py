"""The application: its commands, and its own options."""

import pkgutil
from collections.abc import Iterable
from typing import Annotated, Any

import typer

import lsys
from lsys.cli._plain import read_plain_values
from lsys.errors import InputError

#: The class of every mistake in the arguments, to which Typer gives no public name of its own.
_UsageError: Any = typer.BadParameter.__base__

#: The function behind each command, as "module:function", in the order of the help.
_COMMANDS = {
    "derive": "lsys.cli._systems:derive",
    "draw": "lsys.cli._draw:draw",
    "list": "lsys.cli._systems:list_systems",
    "exponent": "lsys.cli._exponent:exponent",
    "analyze": "lsys.cli._analyze:analyze",
    "fit": "lsys.cli._fit:fit",
    "grow": "lsys.cli._growth:grow",
    "census": "lsys.cli._growth:census",
}


def _top(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """L-systems, cellular automata and 1/f spectra."""
    if version:
        print(f"lsys {lsys.__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())
        raise typer.Exit


def application(names: Iterable[str] = _COMMANDS) -> Any:
    """Load the commands with these names, and return them as one group."""
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback(invoke_without_command=True)(_top)
    for name in names:
        app.command(name)(pkgutil.resolve_name(_COMMANDS[name]))
    return typer.main.get_command(app)


def run(arguments: list[str]) -> int:
    """Run a command, and leave its errors to the caller."""
    # A command starts sooner alone. The help, and the reply to a mistyped name, need them all.
    names_a_command = bool(arguments) and arguments[0] in _COMMANDS
    command = application(arguments[:1] if names_a_command else _COMMANDS)
    for each in (command, *command.commands.values()):
        read_plain_values(each)
    try:
        with command.make_context("lsys", arguments) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    except _UsageError as error:
        raise InputError(error.format_message()) from None
    return 0
