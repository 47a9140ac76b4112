import csv
import datetime
import json
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

import rdm_symbolic as rdm
from rdm_symbolic.cli import main

PROBLEM = """
title = "Poutre sur deux appuis"
points = { A = 0, B = "a", C = "L" }
supports = { A = "pin", C = "roller" }
loads = [{ at = "B", Fy = "-P" }]
questions = [{ find = ["Ry(A)", "Ry(C)"], marks = 4 }, { find = "Mz(B)" }]
values = { L = "4 m", a = "1 m", P = "12 kN" }
"""
HEADER = ["Nom", "Ry(A)", "Ry(C)", "Mz(B)"]
ROWS = [
    ["Zoé", "P(L-a)/L", "3,0 kN", "Pa·(L-a)/L"],
    ["Léo", "7 kN", "3 kN", "7 kN.m"],
    ["=1+1", "-9 kN", "", "voir copie"],
]
TOTALS = [("Zoé", 5), ("Léo", 2), ("=1+1", 0)]


@pytest.fixture(scope="module")
def solution():
    return rdm.solve(rdm.loads(PROBLEM))


@pytest.fixture
def files(tmp_path):
    (tmp_path / "beam.toml").write_text(PROBLEM, "utf-8")
    return str(tmp_path / "beam.toml"), str(saved(tmp_path, [HEADER, *ROWS]))


def saved(folder, rows, encoding="utf-8", separator=","):
    with (folder / "class.csv").open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows(rows)
    return folder / "class.csv"


def totals(marks):
    return [(student.name, student.total) for student in marks.students]


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_text_as_people_save_it(solution, tmp_path, encoding, separator):
    rows = [
        ["Examen de RDM, session 1"],
        ["Groupe", "2"],
        [],
        HEADER,
        ROWS[0],
        ["", "", "", ""],
        *ROWS[1:],
        [],
    ]
    marks = rdm.grade(solution, saved(tmp_path, rows, encoding, separator))
    assert (totals(marks), marks.warnings) == (TOTALS, ())


@pytest.mark.parametrize(
    "header",
    [
        ["Nom", "1a", "1b", "2"],
        ["Nom", "Q1.1", "Q1.2", "Question 2"],
        ["Nom", "Q1", "Q2", "Q3"],
        ["Nom", "1", "2", "3"],
        ["Nom", "Q1 : R_y( A )", "RY(C) [kN]", "Mz(B) (kN.m)"],
    ],
)
def test_headers(solution, tmp_path, header):
    assert totals(rdm.grade(solution, saved(tmp_path, [header, *ROWS]))) == TOTALS


def test_a_header_may_give_the_unit_or_ask_for_more(solution, tmp_path):
    rows = [["Nom", "Ry(A) (kN)", "Ty(AB)", "Avis"], ["Zoé", "9", "-9 kN", "bien"]]
    marks = rdm.grade(solution, saved(tmp_path, rows), lang="en")
    assert (totals(marks), dict(marks.out_of)) == ([("Zoé", 3)], {"Ry(A)": 2, "Ty(AB)": 1})
    assert [word in text for word, text in zip(("Avis", "Ry(C)", "Mz(B)"), marks.warnings, strict=True)] == [
        True
    ] * 3


def test_xlsx_with_a_date_and_an_error(solution, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "class.xlsx") as book:
        book.add_worksheet("Consignes").write_string(0, 0, "Ne pas modifier")
        sheet = book.add_worksheet("Copies")
        for down, row in enumerate([HEADER, *ROWS, ["Ali"]], 2):
            for across, cell in enumerate(row, 1):
                sheet.write_string(down, across, cell)
        sheet.write_datetime(6, 2, datetime.date(2026, 8, 3), book.add_format({"num_format": "d-mmm"}))
        sheet.write_formula(6, 3, "=-Pa/L", None, "#NAME?")
    marks = rdm.grade(solution, tmp_path / "class.xlsx", lang="en")
    assert totals(marks) == [*TOTALS, ("Ali", 0)]
    assert marks.students[-1].row == 7
    assert "date" in marks.students[-1].verdicts["Ry(A)"].message
    assert "formula" in marks.students[-1].verdicts["Ry(C)"].message


def test_ods(solution, tmp_path):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(
        f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in [HEADER, *ROWS]
    )
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    with zipfile.ZipFile(tmp_path / "class.ods", "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        file.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        file.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="A">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert totals(rdm.grade(solution, tmp_path / "class.ods")) == TOTALS


@pytest.mark.parametrize(
    ("head", "part", "states"),
    [
        (
            "Last name,First name,Email address,Status,Started,Completed,Duration,Grade/20.00,"
            "Question 1,Response 1,Right answer 1,Question 2,Response 2,Right answer 2",
            "part {}:",
            ("Finished", "In progress"),
        ),
        (
            "Nom,Prénom,Adresse de courriel,État,Commencé le,Terminé,Temps utilisé,Note/20;00,"
            "Question 1,Réponse 1,Réponse correcte 1,Question 2,Réponse 2,Réponse correcte 2",
            "partie {}\u00a0:",
            ("Terminé", "En cours"),
        ),
    ],
)
def test_moodle(solution, tmp_path, head, part, states):
    def attempt(name, state, first, second):
        return [
            name,
            "Ana",
            f"{name}@example.org",
            state,
            "3 mai",
            "-",
            "-",
            "-",
            "?",
            first,
            "9 kN",
            "?",
            second,
            "9 kN.m",
        ]

    rows = [
        [cell.replace(";", ",") for cell in head.split(",")],
        attempt("Roy", states[0], f"{part.format(1)} 9 kN; {part.format(2)} Pa/L", "'-Pa(a-L)/L"),
        attempt("Gil", states[0], "9 kN", "Seed: 7; ans1: P*a*(L-a)/L [score]; prt1: # = 1 | prt1-1-T"),
        attempt("Roy", states[1], "-", "-"),
    ]
    marks = rdm.grade(solution, saved(tmp_path, rows, "utf-8-sig"))
    assert (totals(marks), len(marks.identity)) == ([("Roy Ana", 5), ("Gil Ana", 1), ("Roy Ana", 0)], 3)
    assert marks.students[1].verdicts["Ry(A)"].status == "unreadable"
    assert [states[1] in marks.warnings[0], "2, 4" in marks.warnings[1]] == [True, True]


def test_no_row_is_lost_and_no_cell_stops_the_run(solution, tmp_path):
    lines = [
        "Nom,Ry(A),Ry(C),Mz(B)",
        'Ana,"9 kN,3 kN,9 kN.m',
        'Bob,9 kN,3 kN,9 kN.m"',
        f"Cy,{'L+' * 600_000},9^9^9^9,9 kN.m",
        "Dan,9,0 kN,3 kN,9 kN.m",
        ",9 kN",
        "ana,03/08/2026,3-août,#NOM?",
    ]
    (tmp_path / "class.csv").write_text("\n".join(lines), "utf-8")
    marks = rdm.grade(solution, tmp_path / "class.csv", lang="en")
    assert totals(marks) == [("Ana", 3), ("Bob", 4), ("Cy", 1), ("Dan", 0), ("", 2), ("ana", 0)]
    assert [
        word in text for word, text in zip(("Row 5", "Row 6", "rows 2, 7"), marks.warnings, strict=True)
    ] == [True] * 3
    assert ["date" in verdict.message for verdict in marks.students[-1].verdicts.values()] == [
        True,
        True,
        False,
    ]


def test_partial_credit(solution, files):
    marks = rdm.grade(solution, files[1], credit={"sign": 0.25, "follow-through": 1})
    assert totals(marks) == [("Zoé", 5), ("Léo", 3), ("=1+1", 0.5)]
    with pytest.raises(rdm.InputError, match="sign"):
        rdm.grade(solution, files[1], credit={"signe": 0.5})


def test_batches_keep_their_order_on_any_executor(solution, tmp_path):
    sheet = saved(tmp_path, [HEADER, *([f"S{n}", *ROWS[n % 3][1:]] for n in range(210))])
    steps = []
    with ThreadPoolExecutor(2) as threads:
        marks = rdm.grade(solution, sheet, executor=threads, progress=lambda *step: steps.append(step))
    assert totals(marks) == [(f"S{n}", TOTALS[n % 3][1]) for n in range(210)]
    assert steps == [(0, 210), (100, 210), (200, 210), (210, 210)]
    assert rdm.grade(solution, sheet) == marks


def test_the_grade_command(files, tmp_path, capsys):
    saved(tmp_path, [HEADER, *ROWS, ["../<b>Eve", "<script>", "", ""], ["Zoé", "", "", ""]])
    more = [
        "--feedback",
        str(tmp_path / "out"),
        "--summary",
        str(tmp_path / "summary.html"),
        "--credit",
        "sign=50%",
    ]
    assert main(["grade", *files, "-o", str(tmp_path / "marks.csv"), *more]) == 0
    rows = list(csv.reader((tmp_path / "marks.csv").read_text("utf-8").splitlines()))
    assert rows[:2] + rows[3:4] == [
        [*HEADER, "Total"],
        ["Zoé", "2", "2", "1", "5"],
        ["'=1+1", "1", "0", "0", "1"],
    ]
    printed = capsys.readouterr()
    assert all(text in printed.out for text in ("voir copie", "erreur reportée (1)", "lignes 2, 6"))
    assert "5/5" in printed.err
    sheets = {path.name: path.read_text("utf-8") for path in (tmp_path / "out").iterdir()}
    assert set(sheets) == {"zoe.html", "leo.html", "1-1.html", "b-eve.html", "zoe-6.html"}
    assert "<math" in sheets["leo.html"] and "Ry(A)" in sheets["leo.html"]
    assert "<script>" not in sheets["b-eve.html"] + (tmp_path / "summary.html").read_text("utf-8")


def test_marks_as_a_workbook(files, tmp_path):
    assert main(["grade", *files, "-o", str(tmp_path / "marks.xlsx")]) == 0
    rows = CalamineWorkbook.from_path(tmp_path / "marks.xlsx").get_sheet_by_index(0).to_python()
    assert [(row[0], row[-1]) for row in rows] == [("Nom", "Total"), *TOTALS]
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "marks.xlsx").read("xl/worksheets/sheet1.xml")


@pytest.mark.parametrize(
    "content", [b"", b"Nom,Note\nZo,12\n", b"PK\x03\x04broken", bytes(range(256)), b"Nom,Mz(B),Q2\n"]
)
def test_bad_sheets(files, tmp_path, content, capsys):
    (tmp_path / "class.csv").write_bytes(content)
    assert main(["grade", *files, "-o", str(tmp_path / "marks.csv")]) == 2
    assert "class.csv" in capsys.readouterr().err
    assert not (tmp_path / "marks.csv").exists()


def test_the_answers_are_never_overwritten(files):
    assert main(["grade", *files, "-o", files[1]]) == 2


def test_the_check_command(files, capsys):
    assert main(["check", files[0], "Ty(AB)", "-P(L-a)/L"]) == 0
    assert main(["check", files[0], "Ty(AB)", "--", "-9kN"]) == 0
    assert main(["check", files[0], "Ty(AB)", "9 kN", "--either-sign", "T"]) == 0
    assert main(["check", files[0], "Ry(A)", "9,2 kN", "--tolerance", "3%"]) == 0
    assert main(["check", files[0], "Ry(A)", "P/"]) == 1
    assert main(["check", files[0], "Ry(B)", "P"]) == 2
    capsys.readouterr()
    assert main(["check", files[0], "Mz(B)", "-Pa", "--earlier", "Ry(A)", "-P", "--json"]) == 1
    printed = json.loads(capsys.readouterr().out)
    assert (printed["status"], printed["mistake"], printed["read_as"]) == (
        "incorrect",
        "follow-through",
        "−P·a",
    )


@pytest.mark.parametrize(
    "last",
    [
        ["Total", "3", "3", "3"],
        ["Moyenne générale :", "", "", "4,2"],
        ["Overall average"],
        ["---", "-", "-", "-"],
    ],
)
def test_a_total_is_set_aside_and_reported(solution, tmp_path, last):
    marks = rdm.grade(solution, saved(tmp_path, [HEADER, *ROWS, ["Max", "9 kN"], last]), lang="en")
    assert totals(marks) == [*TOTALS, ("Max", 2)]
    assert [warning[:5] for warning in marks.warnings if "set aside" in warning] == ["Row 6"]


def test_a_student_may_be_called_total(solution, tmp_path):
    marks = rdm.grade(solution, saved(tmp_path, [["Nom", "Prénom", "Ry(A)"], ["Total", "Zoé", "9 kN"]]))
    assert totals(marks) == [("Total Zoé", 2)]


@pytest.mark.parametrize(
    ("name", "encoding", "read", "said"),
    [
        ("Éloïse Lefèvre", "mac_roman", "Éloïse Lefèvre", "Mac Roman"),
        ("Éloïse Lefèvre", "cp850", "Éloïse Lefèvre", "DOS 850"),
        ("Éloïse Lefèvre-Cœur", "cp1252", "Éloïse Lefèvre-Cœur", None),
        ("Michał Wąs", "cp1250", None, "not in UTF-8"),
        ("Иванов", "cp1251", None, "not in UTF-8"),
        ("HÃ©lÃ¨ne", "utf-8", "HÃ©lÃ¨ne", "look spoilt"),
    ],
)
def test_names_in_other_encodings(solution, tmp_path, name, encoding, read, said):
    marks = rdm.grade(solution, saved(tmp_path, [HEADER, [name, "9 kN"]], encoding), lang="en")
    assert read in (None, marks.students[0].name)
    assert [said in warning for warning in marks.warnings] == [True] * bool(said)


def test_a_row_of_units_and_cells_in_html(solution, tmp_path):
    rows = [HEADER, ["", "kN", "[N]", ""], ["Zoé", "9", "3000", "<p>Pa - Pa<sup>2</sup>/L&nbsp;</p>"]]
    marks = rdm.grade(solution, saved(tmp_path, rows))
    assert (totals(marks), len(marks.warnings)) == ([("Zoé", 5)], 1)


def test_cases_are_typeset_in_the_feedback(files, tmp_path):
    saved(tmp_path, [["Nom", "Mz"], ["Zoé", "Px"]])
    assert main(["grade", *files, "-o", str(tmp_path / "m.csv"), "--feedback", str(tmp_path)]) == 0
    page = (tmp_path / "zoe.html").read_text("utf-8")
    assert "<mtable" in page and ">1.5<" not in page
