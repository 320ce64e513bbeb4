"""Deal each student the numbers for their homework, so that no two have the same.

Numbers are drawn from the student's seed. Two students *clash* if the right answers of one would
earn all the points of the other, as they do for equal numbers and for some that are merely close.
The later of the two then draws again. Whoever has been dealt numbers before keeps them, so a late
arrival changes nobody else's.
"""

from book._tools.course.homework import Given, Homework, Paper, homeworks
from book._tools.course.judging import judge
from book._tools.course.student import Student
from book._tools.course.teachers_key import Entry
from lsys.errors import InputError

#: After so many draws a homework has run out of numbers, and two students must share.
_MOST_DRAWS = 60
#: A seed has nine digits, so adding this gives one that is nobody's.
_NEXT_DRAW = 10**9


def deal(students: list[Student], course: str, earlier: list[Entry]) -> list[Entry]:
    """Return the key of a class. In `earlier`, a student's last entry counts."""
    seeds = [student.seed(course) for student in students]
    if len(set(seeds)) < len(seeds):
        raise InputError("by a rare chance two students have one seed; change the text of --course")
    dealt_before = {entry.seed: entry.papers for entry in earlier}

    papers: dict[int, dict[int, Paper]] = {seed: {} for seed in seeds}
    for week, homework in homeworks().items():
        kept = {
            seed: dealt_before[seed][week] for seed in seeds if week in dealt_before.get(seed, {})
        }
        for seed, paper in _deal_one(homework, seeds, kept).items():
            papers[seed][week] = paper
    return [
        Entry(student, seed, student.folder(course), papers[seed])
        for student, seed in zip(students, seeds, strict=True)
    ]


def _deal_one(homework: Homework, seeds: list[int], kept: dict[int, Paper]) -> dict[int, Paper]:
    """Deal one homework. Kept numbers are solved anew, since the rubric may have been edited."""
    names = homework.draw(0).keys()
    papers = {
        seed: homework.solve(paper.given, seed)
        for seed, paper in kept.items()
        if paper.given.keys() == names  # or else the problem has been rewritten
    }
    for seed in seeds:
        if seed not in papers:
            papers[seed] = _own_paper(homework, seed, list(papers.values()))
    return papers


def _own_paper(homework: Homework, seed: int, others: list[Paper]) -> Paper:
    taken: list[Given] = [other.given for other in others]
    for attempt in range(_MOST_DRAWS):
        given = homework.draw(seed + attempt * _NEXT_DRAW)
        if given not in taken:  # which is known without solving
            paper = homework.solve(given, seed)
            if not any(clash(paper, other) for other in others):
                return paper
    return homework.solve(given, seed)


def clash(one: Paper, other: Paper) -> bool:
    return one.given == other.given or _would_pass(one, other) or _would_pass(other, one)


def _would_pass(copied: Paper, own: Paper) -> bool:
    answers = {expected.name: expected.value for expected in copied.key}
    return all(each.status == "right" for each in judge(answers, own.key))


def shortages(entries: list[Entry]) -> list[str]:
    """Warn of each homework in which some students clash after all."""
    warnings = []
    for week in homeworks():
        papers = [entry.papers[week] for entry in entries]
        sharing = [
            entry.student.name
            for place, entry in enumerate(entries)
            if any(clash(papers[place], other) for other in papers[:place])
        ]
        if sharing:
            warnings.append(
                f"in homework {week}, these have the answers of a classmate: {'; '.join(sharing)}"
            )
    return warnings
