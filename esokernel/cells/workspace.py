"""What lasts from cell to cell, and what each cell does with it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..engine.debugger import Debugger
from ..engine.dialect import Dialect, Unprintable
from ..engine.memory import Memory
from ..engine.run import Job, refuse
from ..engine.stops import SourceTooLarge, Stop
from ..views.checks import check_table
from ..views.html import Bundle
from ..views.tables import kept_memory, notice
from ..views.text import counted, visible
from .checks import Program, failure_of, parse_check, run_checks
from .errors import CellError
from .files import loaded_cell, write_file
from .frontend import Frontend
from .help import dialect_list, help_on
from .magics import SETTINGS
from .parser import BadMagic, Cell, Magic, parse_cell
from .request import job_of, name_of, program_of, refuse_rivals, required, steps_of
from .running import present, run_program
from .settings import Settings


class Workspace:
    def __init__(self, dialect: Dialect[Any] | None = None) -> None:
        self.settings = Settings(dialect)
        self.memory = Memory()
        self.programs: dict[str, Program] = {}

    def execute(
        self, text: str, frontend: Frontend, *, dialect: Dialect[Any] | None = None, line: int = 1
    ) -> None:
        """Raises CellError if the cell fails. `dialect` is for this cell alone."""
        try:
            cell = parse_cell(text, line)
            refuse_rivals(cell)
            settings = self._settle(cell, dialect)
            for magic in cell.magics:
                with magic.blamed():
                    self._answer(magic, cell, settings, frontend)
            self._use_program(cell, settings, frontend, chosen=dialect is not None)
        except SourceTooLarge as stop:
            message = f"The program was refused: it {stop}, which is fixed."
            raise CellError(message, "LimitReached") from None

    def _settle(self, cell: Cell, dialect: Dialect[Any] | None) -> Settings:
        """This cell's settings. The lasting ones change only if every one of them is valid."""
        lasting = self.settings
        own = replace(lasting, dialect=dialect or lasting.dialect)
        for magic in cell.magics:
            if magic.name in SETTINGS:
                with magic.blamed():
                    own = own.changed_by(magic)
                    lasting = lasting.changed_by(magic) if magic.lasts else lasting
        self.settings = lasting
        if any(magic.argument.lower() == "reset" for magic in cell.all("state")):
            self.memory = Memory()
        return own

    def _answer(self, magic: Magic, cell: Cell, settings: Settings, frontend: Frontend) -> None:
        """Do what a magic does without a program."""
        if magic.name in SETTINGS and not magic.argument:
            frontend.display(self._setting(magic.name, settings))
        elif magic.name == "help":
            frontend.display(help_on(magic.argument))
        elif magic.name == "generate":
            self._generate(magic.text, settings, frontend)
        elif magic.name == "writefile":
            frontend.write(visible(write_file(magic, cell.body)) + "\n")
        elif magic.name in ("load", "run") and cell.program.lines:
            raise BadMagic("this cell has a program already. Use a cell of its own.")
        elif magic.name == "load":
            frontend.offer_cell(loaded_cell(cell, magic), replace=True)

    def _setting(self, name: str, settings: Settings) -> Bundle:
        if name == "lang":
            return dialect_list(settings.dialect)
        if name == "state":
            return kept_memory(f"{settings.spelled(name)}. The kept memory:", self.memory)
        return notice(settings.spelled(name))

    def _generate(self, text: str, settings: Settings, frontend: Frontend) -> None:
        dialect = required(settings.dialect)
        if not text:
            raise BadMagic("give the text to print, as in %generate Hello.")
        if dialect.generate is None:
            raise BadMagic(f"{dialect.title} has no generator.")
        try:
            program = dialect.generate(text)
        except Unprintable as error:
            raise BadMagic(str(error)) from None
        magics = [f"%%lang {dialect.name}"] * (dialect is not self.settings.dialect)
        magics += ["%%state fresh"] * (self.settings.state == "keep")
        frontend.offer_cell("\n".join([*magics, program]), replace=False)
        size = counted(len(program), "character")
        frontend.display(notice(f"The next cell has a program of {size} in {dialect.title}."))

    def _use_program(
        self, cell: Cell, settings: Settings, frontend: Frontend, *, chosen: bool
    ) -> None:
        if cell.last("load") or cell.last("writefile"):
            return
        program, args = program_of(cell, settings.dialect, chosen)
        for magic in cell.all("name"):
            with magic.blamed():
                self.programs[name_of(magic)] = program or Program(
                    required(settings.dialect), cell.program
                )
        steps = steps_of(cell)
        if cell.last("check"):
            self._check(cell.all("check"), program, frontend)
        elif program:
            job = job_of(cell, program, args, settings, self.memory)
            self._run(cell, job, settings, steps, frontend)
        elif debug := cell.last("debug"):
            with debug.blamed():
                raise BadMagic("there is no program below it.")

    def _check(self, magics: Sequence[Magic], own: Program | None, frontend: Frontend) -> None:
        checks = []
        for magic in magics:
            with magic.blamed():
                checks.append(parse_check(magic))
                if checks[-1].name is None and own is None:
                    raise BadMagic("name a program, or write one below the checks.")
        verdicts = run_checks(checks, self.programs, own)
        frontend.display(check_table(verdicts))
        if failure := failure_of(verdicts):
            raise CellError(failure, "CheckFailed")

    def _run(
        self, cell: Cell, job: Job, settings: Settings, steps: range | None, frontend: Frontend
    ) -> None:
        if magic := cell.last("debug"):
            with magic.blamed():
                if magic.argument:
                    raise BadMagic("it takes no argument. Put the program on the lines below.")
            try:
                frontend.debug(Debugger(job))
            except Stop as stop:
                present(refuse(job, stop), frontend, settings, None)
            return
        run = run_program(job, frontend, may_ask=not cell.last("name"))
        if settings.state == "keep" and run.ending.status == "halted":
            self.memory = run.machine.memory()
        present(run, frontend, settings, steps)
