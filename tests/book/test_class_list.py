import csv
import io
import random
import re

import pytest

from book._tools import BOOK
from book._tools.course.class_list import read_roster
from book._tools.course.student import Student
from lsys import LsysError, limits


@pytest.fixture
def read(tmp_path):
    def read(text):
        path = tmp_path / "class list.csv"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return read_roster(path)

    return read


def lines_in(roster, verb):
    """Return the numbers of the lines that the account marks "Left out", or "Check"."""
    numbers = []
    for first, last in re.findall(rf"(?m)^  {verb} lines? (\d+)(?: to (\d+))?", told(roster)):
        numbers += range(int(first), int(last or first) + 1)
    return numbers


def told(roster):
    return "\n".join(roster.account)


ZOE, JO = "Zoë Test", "Jo Sample"
NAMES = [Student(ZOE), Student(JO)]
WITH_IDS = [Student(ZOE, "007"), Student(JO, "8")]
WITH_COMMAS = [Student("Test, Zo"), Student("Sample, Jo")]
WITH_EMAILS = [Student(ZOE, "z@example.org"), Student(JO, "j@example.org")]
ROWS_WITH_EMAILS = "\nZoë,Test,z@example.org,A\nJo,Sample,j@example.org,B"

# Each has the text, the students, and the lines that are left out.
LISTS = {
    "plain": (f"{ZOE}\n{JO}\n", NAMES, []),
    "typed": (f"# Class\r\n\r\n Zoe\u0308\u00a0 Test \r\n{JO}".encode("utf-8-sig"), NAMES, [1]),
    "windows": (f"Name\r\n{ZOE}\r\n{JO}\r\n".encode("cp1252"), NAMES, []),
    "unicode text": (f"Name\tID\n{ZOE}\t007\n{JO}\t8\n".encode("utf-16"), WITH_IDS, []),
    "semicolons": (
        f"Autumn;;\n;;\nID;Name;Group\n007;{ZOE};1,5\n8;{JO};2\n;;\n;;\n",
        WITH_IDS,
        [1, 2, 6, 7],
    ),
    "two names": ("Surname,First name,Student ID\nTest,Zoë,007\nSample,Jo,8", WITH_IDS, []),
    "comma in a name": ('name\nTest, Zo\n"Sample, Jo"', WITH_COMMAS, []),
    "pasted": ("```csv\nname,id\nJo,1.0\n```\n", [Student("Jo", "1")], [1, 4]),
    "markdown": (f"| name | id |\n|---|---|\n| {ZOE} | 007 |\n| {JO} | 8 |", WITH_IDS, [2]),
    "namesakes": ("name,id\nJo,1\nJo,2", [Student("Jo", "1"), Student("Jo", "2")], []),
    "empty columns": (f"Name;;\n{ZOE};;\n{JO};;", NAMES, []),
    "an unknown column": (f"Name,Hobby\n{ZOE},chess\n{JO},", NAMES, []),
    "a title like a header": (f"Names;\nID;Name\n007;{ZOE}\n8;{JO}", WITH_IDS, [1]),
    "a title over one column": (f"Students\nName\n{ZOE}\n{JO}", NAMES, [1]),
    "one column, joined": (f"Students\n{ZOE}\nStudents\n{JO}", NAMES, [3]),
    "facts above": (f"Name,Plants\nYear,2027\nname,id\n{ZOE},007\n{JO},8", WITH_IDS, [1, 2]),
    "titles in a plain list": (f"Class list\n{ZOE}\nGroup B\n{JO}\nTotal: 2", NAMES, [1, 3, 5]),
    "totals": (f"name,id,mark\n{ZOE},007,3\n{JO},8,5\nTotal,15,8\nAverage,,4", WITH_IDS, [4, 5]),
    "a total under the ids": (f"id,name\n007,{ZOE}\n8,{JO}\nTotal,2", WITH_IDS, [4]),
    "joined": (f"name,id\n{ZOE},007\nGroup 2,\nStudent,ID\n{JO},8", WITH_IDS, [3, 4]),
    "running numbers": (f"#,Name,ID\n1,{ZOE},007\n2,{JO},8", WITH_IDS, []),
    "struck off": (f"id,name\n007,{ZOE}\n# 9,Al Gone\n8,{JO}", WITH_IDS, [3]),
    "struck off by name": (f"name,id\n{ZOE},007\n#Al Gone,9\n{JO},8", WITH_IDS, [3]),
    "a quote in a comment": (f'name,id\n# so,"they say\n{ZOE},007\n"{JO}",8', WITH_IDS, [2]),
    "line breaks": (f'name,id,notes\n"Zoë\nTest",007,\n{JO},8,"late,\nbut here"', WITH_IDS, []),
    "a comma in a heading": (
        "Surname, forename;Student no.\nTest, Zo;007\nSample, Jo;8",
        [Student("Test, Zo", "007"), Student("Sample, Jo", "8")],
        [],
    ),
    "a comma in a heading, and tabs": (
        "Name, Vorname\tFach\nTest, Zo\tBio\nSample, Jo\t",
        WITH_COMMAS,
        [],
    ),
    "a comma in a name, and a remark of two lines": (
        'name,notes,\n"Test, Zo","came\nlate",x\n"Sample, Jo"',
        WITH_COMMAS,
        [],
    ),
    "a comma in the only heading": ("Nachname, Vorname\nTest, Zo\nSample, Jo", WITH_COMMAS, []),
    "Canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,Ferns (7)\n"
        ",,,,,Manual Posting\n"
        "    Points Possible,,,,,20.00\n"
        '"Test, Zo",31,u5,zt,Lab,\n'
        '"Student, Test",32,u6,ts,Lab,\n'
        '"Student, Test",33,,0a1b,Lab,\n',
        [Student("Test, Zo", "31"), Student("Student, Test", "32")],
        [2, 3, 6],
    ),
    "Canvas in another order": (
        f"Ferns,ID,Student\n20,,Points Possible\n3,007,{ZOE}\n4,8,{JO}",
        WITH_IDS,
        [2],
    ),
    "Canvas with two names": (
        "LastName,FirstName,ID,SIS Login ID,Section\n    Points Possible,,,,\n"
        "Test,Zoë,007,zt,Lab\nSample,Jo,8,js,Lab\nStudent,Test,9,0a1b,Lab",
        WITH_IDS,
        [2, 5],
    ),
    "Moodle": ('"First name",Surname,"Email address",Groups' + ROWS_WITH_EMAILS, WITH_EMAILS, []),
    "in German": ("Vorname,Nachname,E-Mail-Adresse,Gruppen" + ROWS_WITH_EMAILS, WITH_EMAILS, []),
    "in French": ("Prénom,Nom,Adresse de courriel,Groupes" + ROWS_WITH_EMAILS, WITH_EMAILS, []),
    "in Spanish": (
        "Nombre,Apellido(s),Dirección de correo,Grupos" + ROWS_WITH_EMAILS,
        WITH_EMAILS,
        [],
    ),
    "in Italian": ("Nome,Cognome,Indirizzo email,Gruppi" + ROWS_WITH_EMAILS, WITH_EMAILS, []),
    "a registry's": ("Name;Vorname;Matrikelnummer\nTest;Zoë;007\nSample;Jo;8", WITH_IDS, []),
    "Blackboard": (
        '"Last Name","First Name","Username","Student ID","Ferns [Total Pts: 5 Score] |71"\n'
        '"Test","Zoë","zt","007",""\n"Tutor_PreviewUser","Al","at_previewuser","",""\n'
        '"Sample","Jo","js","8",""',
        WITH_IDS,
        [3],
    ),
    "Brightspace": (
        "OrgDefinedId,Username,Last Name,First Name,End-of-Line Indicator\n"
        "#007,#zt,Test,Zoë,#\n#,#js,Sample,Jo,#",
        [Student(ZOE, "#zt"), Student(JO, "#js")],
        [],
    ),
    "Google Classroom": (
        "Last Name,First Name,Email Address,Ferns\nDate,,,3 May\nPoints,,,20\n"
        "Test,Zoë,z@example.org,17\nSample,Jo,j@example.org,",
        WITH_EMAILS,
        [2, 3],
    ),
}


@pytest.mark.parametrize("kind", LISTS)
def test_a_class_list_is_read_however_it_was_saved(read, kind):
    text, students, left_out = LISTS[kind]
    roster = read(text)
    assert roster.students == students
    assert lines_in(roster, "Left out") == left_out


@pytest.mark.parametrize("word", ["Test", "Last", "First", "Name", "Student", "Points", "Total"])
def test_people_whose_names_are_also_headings_or_labels_are_students(read, word):
    def names(text):
        return [student.name for student in read(text).students]

    assert names(f"Sample, Jo\n{word}, Al\nvan Test, Zo")[1] == f"{word}, Al"
    assert names(f"Students\n{word}, Al\nSample, Jo") == [f"{word}, Al", "Sample, Jo"]
    assert names(f"name\n{word}, Al\nSample, Jo") == [f"{word}, Al", "Sample, Jo"]
    assert names(f"name,id\n{word},1\n{JO},2") == [word, JO]
    assert names(f"surname,first name,id\n{word},Al,\nSample,{word},") == [
        f"Al {word}",
        f"{word} Sample",
    ]


@pytest.mark.parametrize(
    ("text", "line", "count"),
    [
        ("Last, Al\nSample, Jo", 1, 2),
        (f"Names\n{JO}\nStudent", 3, 2),
        ("Nome, Al\nSample, Jo", 1, 2),
        (f"Plants 101\n{ZOE}\n{JO}", 1, 3),
        (f"{ZOE}\nPoints\n{JO}", 2, 3),
        (f"name,id\n{ZOE},1\nTest Student,2", 3, 2),
        (f"name,id\n{ZOE},1\nLate arrivals,\n{JO},2", 3, 3),
        (f"id,name\n1,{ZOE}\n#2,{JO}", 3, 2),
        (f"name,id\n{ZOE},1.23457E+11", 2, 1),
        (f"name,id,email\n{JO},1,j@example.org\n{JO},,J@example.org", 3, 2),
    ],
)
def test_a_doubtful_student_is_kept_and_pointed_out(read, text, line, count):
    roster = read(text)
    assert len(roster.students) == count
    assert lines_in(roster, "Check") == [line]


# Each has the text, the message, and the text after the message's advice is taken.
REFUSED = [
    ("Jo\nAl\njo", "line 3: jo is also on line 1", "name,id\nJo,1\njo,2"),
    ("name,id\nJo,07\nAl,7", "line 3: the id 7 is also on line 2", "name,id\nJo,07\nAl,8"),
    (
        "name,id,email\nJo,,j@example.org\nJo,,j@example.org",
        "line 3: the id j@example.org is also on line 2",
        "name,id,email\nJo,,j@example.org\nJo,,k@example.org",
    ),
    ("\n", "lists no student", "Jo\nAl"),
    ("name,id\n#Jo,1", "lists no student\n  Left out line 2", "name,id\nJo,1\nAl,2"),
    ("name,id\n,7\nAl,8", "line 2: the name is missing", "name,id\nJo,7\nAl,8"),
    ("name,id\nTest, Zo,7", "line 2: more cells than", 'name,id\n"Test, Zo",7\nAl,8'),
    ("name,id,group\nTest, Zo,7", "line 2: a comma seems", 'name,id,group\n"Test, Zo",7\nAl,8'),
    ("name\nJo,7\nAl,8", "line 2: this holds more than a name", "name,id\nJo,7\nAl,8"),
    ("wer;nummer\nJo;7", "line 1: this looks like a table", "name;id\nJo;7\nAl;8"),
    ("id,group\nx,A", "line 1: this looks like a table", "name,group\nx,A\ny,A"),
    ("7,Jo\n8,Al", "line 1: this looks like a table", "id,name\n7,Jo\n8,Al"),
    ("Test,Zo,7\nLast,Al,8", "line 1: this looks like a table", "last,first,id\nTest,Zo,7\nLast,Al,8"),
    ('name,id\nJo,7\n"Al,8\nZo,9', "line 3: a quotation mark is not", 'name,id\nJo,7\n"Al",8'),
    ('name,id\n"Jo,7\n"Al",8', "line 2: a quotation mark is not", 'name,id\n"Jo",7\n"Al",8'),
    ('"Jo\nAl', "line 1: a quotation mark is not closed", "Jo\nAl"),
    ('"Jo\nAl"', "line 1: .* closed only on line 2", "Jo\nAl"),
    ('name,id\n"Jo,7\nAl",8', "line 2: .* closed only on line 3", "name,id\nJo,7\nAl,8"),
    ('name,id,x\nJo,7,"\nAl,8,"', "line 2: .* closed only on line 3", "name,id,x\nJo,7,\nAl,8,"),
    ("Al,8\nname,id\nZo,9", "line 1: .* above the header on line 2", "name,id\nAl,8\nname,id\nZo,9"),
    ("Al\nJo\nName\nZo", "line 1: .* above the header", "# Al\n# Jo\nName\nZo\nLu"),
    ("name,id\nJo,7\nid,name\n8,Al", "line 3: this header has other", "name,id\nJo,7\nname,id\nAl,8"),
    ("Name, Al\nTest, Zo", "line 1: .* a header or a student", "name\nName, Al\nTest, Zo"),
    ("Name,Hobby\nJo,chess", "line 1: .* a header or a student", "full name,Hobby\nJo,chess\nAl,go"),
    ("Jo Sample\nStudent\nAl", "line 1: .* above the header", "name\nJo Sample\nStudent"),
    ("Name,Al,7\nTest,Zo,8", "line 1: .* a header or a student", "last,first,id\nName,Al,7\nTest,Zo,8"),
    ("name,id\nJo,7\nAl;8", "line 3: this has another delimiter", "name,id\nJo,7\nAl,8"),
    ("name,group\nTest, Zo", "line 2: a comma seems", 'name,group\n"Test, Zo"\nAl'),
    (b"PK\x03\x04", "save it as CSV", "Jo\nAl"),
    ("<html><body>Jo", "looks like HTML", "Jo\nAl"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "message", "mended"), REFUSED)
def test_a_doubtful_list_is_refused_with_its_line_and_a_remedy(read, text, message, mended):
    with pytest.raises(LsysError, match=rf"class list\.csv.*{message}"):
        read(text)
    assert len(read(mended).students) == 2


def test_a_list_that_is_too_large_is_refused_in_a_teachers_words(read):
    with limits.override(rule_bytes=5):
        assert read("Jo\nAl").students == [Student("Jo"), Student("Al")]
        with pytest.raises(LsysError, match="more than 5 bytes, which is too large for a class"):
            read("Jo\nAl\n")


def test_only_namesakes_fall_back_on_their_addresses(read):
    roster = read(
        "First name,Last name,ID number,Email address\n"
        "Jo,Sample,,j@example.org\nJo,Sample,,k@example.org\n"
        "Zoë,Test,,z@example.org\nZoë,Test,5,y@example.org"
    )
    identities = [student.identity for student in roster.students]
    assert identities == ["j@example.org", "k@example.org", "zoë test", "5"]
    assert "'Email address' for 2, and by the name for 1, and by 'ID number'" in told(roster)


@pytest.mark.parametrize(
    ("text", "identity"),
    [
        ("name,email,username,student no,id\nJo,j@example.org,js,5,6", "6"),
        ("name,email,username\nJo,j@example.org,JS", "js"),
        ("name,SIS User ID,email\nJo,5,j@example.org", "j@example.org"),
        ("name,Matrikelnummer\nJo,5", "jo"),
        ("name,username\nJo,#js", "#js"),
        ('Name,Vorname,Nachname\n"Sample, Jo",Jo,Sample', "sample, jo"),
        ("# Last name, First name\nSample, Jo", "sample, jo"),
    ],
)
def test_seeds_follow_from_the_columns_that_the_first_release_took(read, text, identity):
    assert [student.identity for student in read(text).students] == [identity]


def test_a_seed_follows_the_student_and_the_course():
    assert Student("Jo", "7").seed("") == Student("Jo Married", "007").seed("")
    assert Student("Jo", "7").seed("") != Student("Jo").seed("")
    assert Student("Jo").seed("2027") != Student("Jo").seed("2028")
    assert Student("../a/b: c").folder("").startswith("a-b-c-")
    assert Student(JO, "7").folder("2027") == "Jo-Sample-253047784"  # as the first release gave it


def test_aliases_are_the_other_ids_and_change_nothing_else(read):
    (student,) = read(
        f"Identifier,OrgDefinedId,Username,Name,Email,Group\nParticipant 4,#5,#js,{JO},j@example.org,A"
    ).students
    assert set(student.aliases) == {"4", "5", "js", "j@example.org"}
    bare = Student(JO, "#js")
    assert (student, hash(student), student.seed("x")) == (bare, hash(bare), bare.seed("x"))


def test_the_account_names_a_column_that_would_do_better(read):
    assert "follow from 'NetID', head that column 'id'" in told(read(f"name,NetID\n{JO},js"))
    assert "only half a name" in told(read("Etunimi,Surname,id\nJo,Sample,1"))


def test_the_manual_shows_what_is_printed(read, tmp_path):
    page = (BOOK / "teaching" / "class-lists.md").read_text("utf-8")
    text, printed = re.findall(r"(?s)```text\n(.*?)\n```", page)[-2:]
    assert told(read(text)).replace(str(tmp_path / "class list.csv"), "class.csv") == printed


GIVEN = ["Jo", "Zoë", "Test", "Max", "Mark", "Al Lu"]
FAMILY = ["Sample", "Last", "Name", "Student", "Points", "O'Test", "van Test"]
HEADERS = [
    ["name", "id"],
    ["ID", "Student", "Section"],
    ["Last Name", "First Name", "Email Address", "Ferns"],
    ["Vorname", "Nachname", "Matrikelnummer"],
    ["Username", "Surname", "First name"],
]


def random_list(rng):
    """Return the lines of a table, each with the id of its student, or None if it has none."""
    header = rng.choice(HEADERS)
    delimiter = rng.choice(",;\t|")
    mark = rng.choice(["", "#"])

    def line(cells):
        text = io.StringIO()
        padded = cells + [""] * (len(header) - len(cells))
        csv.writer(text, delimiter=delimiter, lineterminator="").writerow(padded)
        return text.getvalue()

    lines = []
    for number in range(rng.randint(1, 8)):
        given, family, identifier = rng.choice(GIVEN), rng.choice(FAMILY), f"{mark}{100 + number}"
        cells = {"name": f"{given} {family}", "Student": f"{family}, {given}"}
        cells |= dict.fromkeys(["First Name", "First name", "Vorname"], given)
        cells |= dict.fromkeys(["Last Name", "Surname", "Nachname"], family)
        cells |= {"Section": "A", "Ferns": "7"}
        lines.append((line([cells.get(heading, identifier) for heading in header]), identifier))
    strays = ["", "# a remark", line([]), line(header), line(["Average"]), line(["Group B"])]
    for stray in rng.sample(strays, rng.randint(0, 4)):
        lines.insert(rng.randint(0, len(lines)), (stray, None))
    titles = rng.sample([line(["Students"]), "Plants, 2027", "", "# ours"], rng.randint(0, 2))
    return [(text, None) for text in [*titles, line(header)]] + lines


def test_every_line_is_a_student_or_is_in_the_account(read):
    rng = random.Random(1)
    for _ in range(300):
        lines = random_list(rng)
        roster = read("\n".join(text for text, _ in lines))
        assert [student.identifier for student in roster.students] == [i for _, i in lines if i]
        header = int(re.search(r"The header is line (\d+)", told(roster))[1])
        others = [number for number, (text, i) in enumerate(lines, 1) if text.strip() and not i]
        assert sorted([header, *lines_in(roster, "Left out")]) == others


def test_a_damaged_list_is_refused_or_still_accounted_for(read):
    rng = random.Random(2)
    refused = 0
    for _ in range(600):
        text = "\n".join(text for text, _ in random_list(rng))
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(text))
            text = text[:place] + rng.choice('"",;#\n ') + text[place + rng.randint(0, 1) :]
        try:
            roster = read(text)
        except LsysError:
            refused += 1
            continue
        # Each line is left out, or is part of the header, or begins a student, or continues one.
        rest = {number for number, line in enumerate(text.split("\n"), 1) if line.strip()}
        rest -= set(lines_in(roster, "Left out"))
        rest -= set(lines_in_header(roster))
        for first, last in set(re.findall(r"Check lines (\d+) to (\d+)", told(roster))):
            rest -= set(range(int(first) + 1, int(last) + 1))
        assert len(rest) == len(roster.students), text
    assert 100 < refused < 500


def lines_in_header(roster):
    found = re.search(r"The header is lines? (\d+)(?: to (\d+))?", told(roster))
    return range(int(found[1]), int(found[2] or found[1]) + 1) if found else []
