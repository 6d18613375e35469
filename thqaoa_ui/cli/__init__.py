"""The `thqaoa` command."""

from typing import Any

import click

from thqaoa_core import InputError
from thqaoa_ui.cli.instances import info, solve, spectrum
from thqaoa_ui.cli.study import study
from thqaoa_ui.server import internals


class _Refusal(click.ClickException):
    exit_code = 2


class _Verbs(click.Group):
    def invoke(self, context: click.Context) -> Any:
        try:
            return super().invoke(context)
        except InputError as error:
            raise _Refusal(str(error)) from None


@click.group(
    cls=_Verbs,
    commands=[info, spectrum, solve, study],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.option("--port", type=click.IntRange(1, 65535), help="Default: the first free from 8501.")
@click.option("--host", default="127.0.0.1", help="Use 0.0.0.0 to share the app with a room.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser tab.")
@click.version_option(package_name="thqaoa")
@click.pass_context
def main(context: click.Context, port: int | None, host: str, no_browser: bool) -> None:
    """Threshold QAOA Explorer. Without a command, start the app."""
    if context.invoked_subcommand is None:
        internals.import_streamlit()
        internals.skip_component_search()
        from thqaoa_ui.server.launch import launch

        launch(host, port, open_browser=not no_browser)
