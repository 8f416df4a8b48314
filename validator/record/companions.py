"""Which budgets go with a submission, by their names."""

import re
from pathlib import PurePosixPath

from validator.protocol.model import Protocol


def is_budget_name(name: str) -> bool:
    return bool(re.search(r"(?i).[-_. ]budget", PurePosixPath(name).stem))


def budget_names(protocol: Protocol, stem: str, beside: list[str], in_budgets: list[str]) -> list[str]:
    """Of the files beside a submission and in a budgets folder, those that are this submission's budgets."""

    def is_owned_by(owner: str, name: str) -> bool:
        return bool(re.match(rf"(?i){re.escape(owner)}(?:[-_. ]|$)", PurePosixPath(name).stem))

    # LAB-B-94dB.csv is no budget of a participant called LAB.
    longer = [name for name in protocol.participants if len(name) > len(stem) and is_owned_by(stem, name + ".")]
    own_beside = [name for name in beside if re.match(rf"(?i){re.escape(stem)}[-_. ]+budget", PurePosixPath(name).name)]
    own = [
        name for name in in_budgets if is_owned_by(stem, name) and not any(is_owned_by(other, name) for other in longer)
    ]
    return own_beside + own if protocol.budget else []
