"""Checks many files, sharing them among the processor's cores where that pays."""

import gc
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from validator import api
from validator.checks.outcome import Submission
from validator.protocol.model import Protocol
from validator.reporting.check_text import submission_text

# Starting a process costs about as much as checking this many files.
FILES_A_WORKER = 100


class Checked(NamedTuple):
    has_failed: bool
    lines: list[str]
    submission: Submission | None


@dataclass(frozen=True)
class Batch:
    protocol: str
    participant: str | None
    budgets: list[Path]
    strict: bool
    every: bool
    as_text: bool

    def check(self, loaded: Protocol, files: list[Path]) -> Iterator[Checked]:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        workers = min(cores, len(files) // FILES_A_WORKER, 8)
        if workers < 2:
            yield from self.check_here(loaded, files)
            return
        from concurrent.futures import ProcessPoolExecutor
        from multiprocessing import get_context

        shares = [files[n * len(files) // workers : (n + 1) * len(files) // workers] for n in range(workers)]
        # Not forked: polars has threads of its own.
        with ProcessPoolExecutor(workers - 1, get_context("spawn"), gc.set_threshold, gc.get_threshold()[:1]) as pool:
            others = pool.map(self.check_elsewhere, shares[1:])
            yield from self.check_here(loaded, shares[0])
            for share in others:
                yield from share

    def check_elsewhere(self, files: list[Path]) -> list[Checked]:
        """A worker loads the protocol for itself."""
        return self.check_here(api.load_protocol(self.protocol), files)

    def check_here(self, loaded: Protocol, files: list[Path]) -> list[Checked]:
        failing = {"error", "warning"} if self.strict else {"error"}
        return [
            Checked(
                any(finding.severity in failing for finding in submission.findings),
                submission_text(submission, strict=self.strict, every=self.every) if self.as_text else [],
                None if self.as_text else submission,
            )
            for submission in api.each_checked(loaded, files, self.participant, self.budgets)
        ]
