"""The application: its commands, and its own options."""

from typing import Annotated, Any

import typer

import lsys
from lsys.cli import _draw, _fit, _growth, _measures, _systems
from lsys.errors import InputError

#: The class of every mistake in the arguments, to which Typer gives no public name of its own.
_UsageError: Any = typer.BadParameter.__base__

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
app.command()(_systems.derive)
app.command()(_draw.draw)
app.command("list")(_systems.list_systems)
app.command()(_measures.exponent)
app.command()(_measures.analyze)
app.command()(_fit.fit)
app.command()(_growth.grow)
app.command()(_growth.census)


@app.callback(invoke_without_command=True)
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


def run(arguments: list[str]) -> int:
    """Run a command, and leave its errors to the caller."""
    command = typer.main.get_command(app)
    try:
        with command.make_context("lsys", arguments) as context:
            command.invoke(context)
    except typer.Exit as stop:
        return stop.exit_code
    except _UsageError as error:
        raise InputError(error.format_message()) from None
    return 0
