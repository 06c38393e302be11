"""Plays a whole stream on a subject, for a search that only needs a score."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from coverspec.proofs_check.run.settings import Settings
from coverspec.proofs_check.run.subject import Runnable, as_subject
from coverspec.proofs_check.run.workload import Workload
from coverspec.spec.model import Change, Instance, Update
from coverspec.spec.observations import Profile


@dataclass
class Replies:
    """For each update that was answered: its recourse and work, and the cover's weight after it."""

    changes: list[Change] = field(default_factory=list)
    recourse: list[int] = field(default_factory=list)
    weights: list[int] = field(default_factory=list)
    work: list[int] = field(default_factory=list)
    fault: str | None = None
    profile: Profile = field(default_factory=Profile)


def play(
    factory: Runnable, instance: Instance, updates: Sequence[Update], deadline: float = math.inf
) -> Replies:
    workload = Workload(instance.costs, instance.n, instance.f, updates)
    with as_subject(factory).play(workload, Settings(instance.epsilon), deadline) as player:
        answers = player.send(updates)
    replies, weights, weight = (
        Replies(fault=player.fault, profile=player.profile),
        instance.weights,
        0,
    )
    if not player.shows_covers:
        replies.fault = "the log omits some covers"
    for added, removed, work in answers:
        try:
            weight += sum(weights[s] for s in added) - sum(weights[s] for s in removed)
        except IndexError:
            replies.fault = "a reply names a set that does not exist"
            break
        replies.changes.append(Change(added, removed))
        replies.recourse.append(len(added) + len(removed))
        replies.weights.append(weight)
        replies.work += [work] * player.profile.counts_work
    return replies


def is_batch(factory: Runnable) -> bool:
    return not as_subject(factory).interactive
