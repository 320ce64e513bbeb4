"""Tools for notebooks that teach: explorers, tables, self-checks, answer sheets, and the seed."""

from lsys.course._explorer import Explorer
from lsys.course._feedback import Case, Feedback, SelfCheck
from lsys.course._seed import seeded
from lsys.course._sheet import answer_sheet
from lsys.course._table import Table

__all__ = ["Case", "Explorer", "Feedback", "SelfCheck", "Table", "answer_sheet", "seeded"]
