"""The likely cause of a beginner's mistake, and its fix.

A rule takes the evidence of a run and returns a sentence or None. The rules here hold for any
language, and a language adds its own through `Dialect.advice`. They are tried from the surest to
the vaguest, and the first sentence that one returns is the advice.
"""

from collections.abc import Iterable

from ..engine.dialect import Rule
from ..engine.evidence import Evidence, TooLarge
from ..engine.run import Run
from . import halting, output, stack, steering, text
from .other_dialect import other_dialect


def advise(run: Run) -> list[str]:
    """Sentences about a finished run. A program that is right gets none."""
    if not run.job.source.lines or text.starts_with_mistyped_magic(run.job.source):
        return []
    evidence = Evidence(run)
    if evidence.failed_at not in (None, (0, 0)) and not run.machine.steps:
        return []  # the program was refused before it ran, and the error says why
    # Any one of these causes explains everything else that went wrong.
    causes = [*text.FOREIGN, other_dialect, *run.job.dialect.advice, *stack.RULES, *text.STRAY]
    if cause := _first(causes, evidence):
        return [cause]
    lost = _first([*steering.RULES, *halting.RULES], evidence)
    if lost and evidence.status != "error":
        return [lost]
    unseen = _first(output.RULES, evidence)
    return [sentence for sentence in (lost, unseen) if sentence]


def _first(rules: Iterable[Rule], evidence: Evidence) -> str | None:
    for rule in rules:
        try:
            if sentence := rule(evidence):
                return sentence[:1].upper() + sentence[1:]
        except TooLarge:
            continue
        except Exception as error:  # a plug-in's rule must not cost a user the run
            return f"The advice for {evidence.dialect.title} failed ({error!r})."
    return None
