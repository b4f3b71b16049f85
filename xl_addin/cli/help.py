"""How --help is laid out."""

from typing import Any

from typer.core import TyperGroup

TASKS = {
    "Start": ("demo", "new"),
    "Each month": ("report", "update", "pack", "rebuild"),
    "Data": ("convert", "screen"),
    "Set up": ("install", "doctor", "selftest", "uninstall", "build-addin"),
}


class Commands(TyperGroup):
    """The commands by task, in the order in which a user meets them."""

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        for task, names in TASKS.items():
            for name in self.commands.keys() & set(names):
                command: Any = self.commands[name]
                command.rich_help_panel = task
                # A list of commands would keep the line breaks of a docstring.
                command.short_help = " ".join(command.help.partition("\n\n")[0].split())
        for each in (self, *self.commands.values()):
            each.get_params = _with_plain_switches(each.get_params)  # type: ignore[method-assign]

    def list_commands(self, ctx: Any) -> list[str]:
        """Any that has no task comes last."""
        listed = [name for names in TASKS.values() for name in names if name in self.commands]
        return list(dict.fromkeys([*listed, *self.commands]))


def _with_plain_switches(get_params: Any) -> Any:
    """A switch takes no value, so its type is not shown. --help itself is only made when it is asked for."""

    def plain(ctx: Any) -> Any:
        parameters = get_params(ctx)
        for each in parameters:
            if getattr(each, "is_flag", False):
                each.metavar = ""
        return parameters

    return plain
