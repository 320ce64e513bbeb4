"""What a column holds, to judge by its heading."""

import re
import unicodedata
from dataclasses import dataclass

from book._tools.course.class_list.rows import Row
from book._tools.course.student import words_in


def simplified(cell: str) -> str:
    """Drop case, accents and punctuation: "E-Mail" becomes "e mail", and "Prénom" "prenom"."""
    letters = unicodedata.normalize("NFD", cell.casefold())
    return " ".join(words_in(re.sub("[\u0300-\u036f]", "", letters)))


def phrases(text: str) -> list[str]:
    """Return the simplified items of a list that is written with commas."""
    return [simplified(phrase) for phrase in text.split(",")]


# The *basic* headings. Seeds depend on these four lists, and on the order of the last, so they must
# never change. A list whose names have basic headings takes its seeds from no other column of ids.
_BASIC_GIVEN = phrases("first name, firstname, given name, given names, forename, first")
_BASIC_FAMILY = phrases("last name, lastname, family name, surname, last")
_BASIC_WHOLE = phrases("name, names, student, students, student name, full name")
_BASIC_IDS = phrases(
    """id, student id, id number, student number, student no, matriculation number,
    username, email, e-mail, email address"""
)

# Further headings, in English, German, French, Spanish, Italian, Portuguese and Dutch.
_GIVEN = _BASIC_GIVEN + phrases(
    """first names, forenames, student first name, Vorname, Vornamen, prénom, prénoms, voornaam"""
)
_FAMILY = _BASIC_FAMILY + phrases(
    """student last name, Nachname, Familienname, nom de famille, apellido, apellidos, cognome,
    sobrenome, apelido, achternaam"""
)
_WHOLE = _BASIC_WHOLE + phrases(
    """fullname, studentname, display name, participant, participants, vollständiger Name,
    Teilnehmer, Studierende, nom, nom complet, étudiant, nombre, nombres, nombre completo,
    estudiante, alumno, nome, nome completo, studente, aluno, naam, volledige naam"""
)
# Numbers come first, then logins, then addresses. Moodle's "Identifier" belongs to one assignment.
_IDS = (
    _BASIC_IDS[:6]
    + phrases(
        """studentid, idnumber, SIS user id, OrgDefinedId, org defined id, user id, userid,
        integration id, Matrikelnummer, Matrikelnr, Matr.-Nr., ID-Nummer, numéro d'identification,
        numéro d'étudiant, numéro étudiant, número de ID, número ID, número de identificación,
        matrícula, codice identificativo, matricola, número de identificação, studentnummer"""
    )
    + phrases(
        """username, user name, login, login id, SIS login id, NetID, Anmeldename, Benutzername,
        nom d'utilisateur, nombre de usuario, nome utente, gebruikersnaam"""
    )
    + phrases(
        """email, e-mail, email address, e-mail address, student email, E-Mail-Adresse, courriel,
        adresse de courriel, adresse e-mail, correo, correo electrónico, dirección de correo,
        dirección de correo electrónico, indirizzo email, endereço de email, endereço de e-mail,
        e-mailadres"""
    )
    + phrases("identifier, identifiant")
)
#: Columns that are not read, but which show that a row is a header. "Mark" could be a student.
_OTHERS = phrases(
    """group, groups, section, class, team, course, year, tutor, role, status, grade, score, points,
    marks, total, notes, comment, comments, Gruppe, Gruppen, groupe, groupes, grupo, grupos,
    gruppo, gruppi, groep"""
)
_KNOWN = {*_GIVEN, *_FAMILY, *_WHOLE, *_IDS, *_OTHERS}
_NAMES = {*_GIVEN, *_FAMILY, *_WHOLE}
_BASIC_NAMES = {*_BASIC_GIVEN, *_BASIC_FAMILY, *_BASIC_WHOLE}


@dataclass(frozen=True)
class Header:
    """A row that names a column of names. Columns are counted from 0."""

    row: Row
    names: list[int]  # the columns that make up a name, in order
    identifiers: list[int]  # those of ids, logins and addresses, the best first
    seed: int | None  # the one of these that gives the seed
    known: int  # how many of its headings we know
    #: Whether the two columns are all that there is, and are read as a list of "Doe, Jo" would be.
    keeps_comma: bool
    has_half_names: bool
    has_basic_names: bool

    @property
    def headings(self) -> list[str]:
        return [simplified(cell) for cell in self.row.cells]

    @property
    def may_be_a_person(self) -> bool:
        """Whether the whole row is one word that could be somebody's name."""
        return self.row.filled in (["Student"], ["Last"], ["First"])

    def name_in(self, row: Row) -> str:
        if len(self.row.cells) == 1:  # "Doe, Jo" was split at its comma
            return ", ".join(row.filled)
        if self.keeps_comma:
            return ", ".join(row.cell(column) for column in sorted(self.names) if row.cell(column))
        return " ".join(row.cell(column) for column in self.names if row.cell(column))


def is_heading_of_names(cell: str) -> bool:
    return simplified(cell) in _NAMES


def names_an_identifier(row: Row) -> bool:
    """Return whether a row has a heading such as "id" or "email"."""
    headings = [simplified(cell) for cell in row.filled]
    all_are_ids = all(heading in _IDS for heading in headings)
    return all_are_ids or any(heading in _BASIC_IDS for heading in headings)


def as_header(row: Row) -> Header | None:
    """Return what the row would mean as a header; None if it names no column of names."""
    exact = [_exact_heading(cell) for cell in row.cells]
    has_ids = any(heading in _IDS for heading in exact)
    headings = [_heading(cell, has_ids) for cell in row.cells]
    names = _name_columns(exact, headings)
    if not names:
        return None

    identifiers = [column for column, heading in enumerate(headings) if heading in _IDS]
    identifiers.sort(key=lambda column: _IDS.index(headings[column]))
    basic_ids = [exact.index(heading) for heading in _BASIC_IDS if heading in exact]
    has_basic_names = all(exact[column] in _BASIC_NAMES for column in names)
    seeds = basic_ids if has_basic_names else basic_ids + identifiers
    is_family_then_given = len(names) == len(row.filled) == 2 and names[0] > names[1]
    return Header(
        row,
        names,
        identifiers,
        seed=seeds[0] if seeds else None,
        known=sum(heading in _KNOWN for heading in headings),
        keeps_comma=is_family_then_given and exact[names[0]] not in _BASIC_NAMES,
        has_half_names=len(names) == 1 and headings[names[0]] not in _WHOLE,
        has_basic_names=has_basic_names,
    )


def _exact_heading(cell: str) -> str:
    heading = simplified(cell)
    return "studentid" if heading == "student" and cell.endswith("#") else heading


def _heading(cell: str, beside_ids: bool) -> str:
    """Return the known heading that a cell stands for, if there is one."""
    heading = _exact_heading(cell)
    if heading in _KNOWN:
        return heading
    without_brackets = re.sub(r"\(.*\)", "", cell)  # "Apellido(s)", or "Name (family name first)"
    parts = [simplified(part) for part in re.split("[,/]", without_brackets)]
    if len(parts) == 1:
        return parts[0]
    # "Surname, first name" heads one column of whole names. "Last, Kim" is a student.
    is_pair_of_names = len(parts) == 2 and _NAMES.issuperset(parts)
    return "fullname" if is_pair_of_names or (parts[0] in _NAMES and beside_ids) else heading


def _name_columns(exact: list[str], headings: list[str]) -> list[int]:
    """Return the columns that make up a name, in order. Basic headings win, if they are enough."""
    basic_given = _column(exact, _BASIC_GIVEN)
    basic_family = _column(exact, _BASIC_FAMILY)
    basic_whole = _column(exact, _BASIC_WHOLE)
    basic = _put_together(basic_given, basic_family, basic_whole)
    if len(basic) == 2:
        return basic

    given = basic_given or _column(headings, _GIVEN)
    family = basic_family or _column(headings, _FAMILY)
    if basic_whole:
        # "Name" beside "Vorname" is half a name. Beside "Vorname" and "Nachname" it is all of one.
        is_half = exact[basic_whole[0]] == "name" and len(given + family) == 1
        if not is_half:
            return basic_whole
    return _put_together(given, family, basic_whole or _column(headings, _WHOLE))


def _put_together(given: list[int], family: list[int], whole: list[int]) -> list[int]:
    # Beside "first name", a column "name" holds the family name; beside "surname", the given name.
    if given:
        return given + (family or whole)
    return whole + family


def _column(headings: list[str], wanted: list[str]) -> list[int]:
    """Return the first column with one of these headings, in a list that is empty if none has."""
    return [column for column, heading in enumerate(headings) if heading in wanted][:1]
