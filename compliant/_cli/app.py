"""The commands, with their arguments and flags."""

from pathlib import Path
from typing import Annotated

import typer

import compliant
from compliant._cli.terminal import exit_codes

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

_Json = Annotated[bool, typer.Option("--json", help="Print the result as JSON, in SI units and radians.")]
_Out = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Save result.json, pictures and the mesh here.")
]


def _version(wanted: bool) -> None:
    if wanted:
        print(f"compliant {compliant.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Design compliant mechanisms. To begin, try: compliant compare five-bar-magnifier"""


@app.command()
def run(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A study file, in TOML.")],
    as_json: _Json = False,
    out: _Out = None,
) -> None:
    """Run a study file."""
    from compliant._cli.deliver import deliver
    from compliant._study.run import shows_progress

    with exit_codes():
        deliver(
            lambda: compliant.run(file), None if shows_progress(file) else f"Running {file}", as_json, out
        )


@app.command()
def compare(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A part from the catalogue.")],
    parameters: Annotated[
        list[str] | None,
        typer.Argument(metavar="KEY=VALUE", help="Its parameters, with units: thickness=0.4mm."),
    ] = None,
    models: Annotated[
        list[str] | None,
        typer.Option(
            "--model",
            metavar="MODEL",
            help="prbm, beam, plane-stress, plane-strain or solid; repeat it. By default, all that apply.",
        ),
    ] = None,
    modes: Annotated[int, typer.Option(metavar="N", help="How many of the lowest modes to find.")] = 6,
    accuracy: Annotated[str, typer.Option(metavar="LEVEL", help="coarse, normal or fine.")] = "normal",
    as_json: _Json = False,
    out: _Out = None,
) -> None:
    """Set the models side by side for a catalogue part."""
    from compliant._cli.assignments import catalog_part
    from compliant._cli.deliver import deliver

    def work() -> object:
        part = catalog_part(name, parameters or [])
        return compliant.compare(part, models or None, modes=modes, accuracy=accuracy)

    with exit_codes():
        deliver(work, f"Comparing models of {name}", as_json, out)


@app.command("list", hidden=True)
@app.command()
def catalog(
    name: Annotated[str | None, typer.Argument(metavar="NAME", help="Show this entry alone.")] = None,
) -> None:
    """List the catalogue, with parameters, units and defaults."""
    from compliant._cli.listings import print_catalog

    with exit_codes():
        print_catalog(name)


@app.command()
def materials() -> None:
    """List the materials that can be given by name."""
    from compliant._cli.listings import print_materials

    print_materials()
