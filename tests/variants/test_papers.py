"""`rdm variants` from a class list, and `rdm grade` against each student's values."""

import csv
import io

import pytest
from banks import BEAM, VARIANTS, by_hand, rdm_in
from helpers import compile_latex, needs_poppler, needs_tex, pdf_text

import rdm_symbolic as rdm
from rdm_symbolic.grading.class_files.roster import read_roster

CLASS = (
    "Nom,Prénom,Matricule\nDupont,Hélène,2101\nMartin,Léo,2102\nMartin,Léo,2103\nO'Neil & <b>,\\Zoé_%,2104\n"
)


def papers(folder, students=CLASS, *options, output="papers.html"):
    (folder / "p.toml").write_text(BEAM + VARIANTS, "utf-8")
    (folder / "class.csv").write_text(students, "utf-8")
    assert rdm_in(folder, "variants", "p.toml", "class.csv", "-o", output, *options) == 0
    return rows(folder / "papers-values.csv")


def rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))))


def results(row):
    L, a, P = (float(row[name].split()[0]) for name in "LaP")
    return by_hand(L, a, 1000 * P)


def test_each_paper_has_its_name_and_values(tmp_path):
    table = papers(tmp_path, CLASS, "--solutions", "worked.md", output="papers.md")
    texts = [(tmp_path / name).read_text("utf-8") for name in ("papers.md", "worked.md")]
    assert r"\boxed" not in texts[0] and "<b>" not in texts[0]
    for row in table:
        for text in texts:
            own = text.partition(f"({row['Matricule']})")[2].partition("(210")[0]
            assert f"P = {row['P'].split()[0]}\\,\\mathrm{{kN}}" in own
        assert float(row["Ry(A)"].removesuffix(" kN")) == pytest.approx(results(row)[0] / 1000, rel=1e-5)
    assert len({row["Ry(A)"] for row in table}) > 2


def test_a_total_under_the_list_is_reported(tmp_path, capsys):
    assert len(papers(tmp_path, CLASS + "Total,4,\n", "--lang", "en")) == 4
    assert "Row 6" in capsys.readouterr().err


def test_a_paper_depends_on_the_seed_and_not_on_the_class(tmp_path):
    before = papers(tmp_path, output="papers.tex")
    first = (tmp_path / "papers.tex").read_text("utf-8").split("\n\\front{")[1]
    head, *students = CLASS.splitlines()
    after = papers(tmp_path, "\n".join([head, "Abel,Ada,2000", *students[::-1]]), output="papers.tex")
    assert after[:0:-1] == before
    assert first.strip() in (tmp_path / "papers.tex").read_text("utf-8")
    assert papers(tmp_path, CLASS, "--seed", "resit") != before


@needs_poppler
def test_numbered_papers_each_start_a_page(tmp_path):
    (tmp_path / "p.toml").write_text(BEAM + VARIANTS)
    assert (
        rdm_in(tmp_path, "variants", "p.toml", "--count", "3", "-o", "papers.pdf", "--engine", "typst") == 0
    )
    pages = pdf_text((tmp_path / "papers.pdf").read_bytes()).split("\f")[:-1]
    assert [f"Sujet {number}" in page for number, page in enumerate(pages, 1)] == [True] * 3
    assert [one.identifier for one in read_roster(tmp_path / "papers-values.csv").people] == ["1", "2", "3"]


@needs_tex
def test_the_latex_compiles_whatever_the_names(tmp_path):
    papers(tmp_path, output="papers.tex")
    compile_latex((tmp_path / "papers.tex").read_text("utf-8"), tmp_path)


@pytest.mark.parametrize(
    ("content", "identifiers"),
    [
        (
            "Liste L3\n\nN°;NOM;Prénom;Groupe\r\n1;DUPONT;Hélène;A\r\n;;;\r\n".encode("cp1252"),
            ["dupont helene"],
        ),
        ("First name\tLast name\nHélène\tDupont\n".encode("utf-16"), ["dupont helene"]),
        ('Nom et prénom\n"Dupont, Hélène"\n'.encode("utf-8-sig"), ["dupont helene"]),
        ("Hélène Dupont\nLéo Martin\n".encode(), ["dupont helene", "leo martin"]),
        (
            "Nom,Numéro d’identification,Adresse de courriel\nA,007,a@x.fr\nB,,B@x.fr\n".encode(),
            ["7", "b@x.fr"],
        ),
        (b"Nom,ID\n-,-\nA,#N/A\nB,2.1004567E+07\nTotal,21004567\n", ["a", "21004567"]),
        ("N° étudiant;Nom\n21 004 567;A\n2102.0;B\n".encode(), ["21004567", "2102"]),
    ],
)
def test_class_lists(tmp_path, content, identifiers):
    (tmp_path / "class.csv").write_bytes(content)
    assert [one.identifier for one in read_roster(tmp_path / "class.csv").people] == identifiers


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Nom,Prénom\nMartin,Léo\nMARTIN,Leo\n", "rows 2 and 3 are both"),
        ("Nom,Prénom\n", "no student"),
        ("", "no student"),
        ("Dupont,Hélène\nMartin,Léo\n", "no row is a header"),
        ("ID,Nom\n2.1E+07,Dupont\n", "row 2: a spreadsheet has rounded"),
        ("Nom,ID\nDupont, Hélène,12\n", "row 2: the row has more cells"),
        ("Nom,Groupe\n,A\n", "row 2: the row has no number"),
    ],
)
def test_bad_class_lists(tmp_path, text, said):
    (tmp_path / "class.csv").write_text(text, "utf-8")
    with pytest.raises(rdm.InputError, match=said):
        read_roster(tmp_path / "class.csv")


def graded(folder, header, lines, *options):
    with (folder / "answers.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([[*header, "Ry(A) [N]", "Mz(B) [N*m]", "v(B) [m]"], *lines])
    assert rdm_in(folder, "grade", "p.toml", "answers.csv", "-o", "marks.csv", *options) == 0
    return [float(row["Total"]) for row in rows(folder / "marks.csv")]


def test_each_student_is_marked_against_their_own_values(tmp_path):
    one, two, three, four = papers(tmp_path)
    right = results(three)
    lines = [
        ["2104", "P*(L-a)/L", *results(four)[1:]],
        ["2101", *results(one)],
        ["2102", *results(one)],
        ["2103", right[0], -right[1], right[2]],
    ]
    assert all(abs(a / b - 1) > 0.02 for a, b in zip(results(one), results(two), strict=True))
    options = ("--values", "papers-values.csv", "--feedback", str(tmp_path / "sheets"))
    assert graded(tmp_path, ["ID"], lines, *options) == [5, 5, 0, 3.5]
    assert f"{results(two)[0] / 1000:.4g}".replace(".", "") in "".join(
        filter(str.isdigit, (tmp_path / "sheets/2102.html").read_text("utf-8"))
    )
    assert graded(tmp_path, ["ID"], lines, *options, "--either-sign", "M") == [5, 5, 0, 5]


def test_a_student_who_cannot_be_told_is_reported(tmp_path, capsys):
    one, two, *_ = papers(tmp_path)
    lines = [
        ["helene DUPONT", "", *results(one)],
        ["Léo Martin", "", *results(two)],
        ["Léo Martin", "2102", *results(two)],
        ["Ada Abel", "2101", *results(one)],
    ]
    assert graded(tmp_path, ["Name", "ID"], lines, "--values", "papers-values.csv", "--lang", "en") == [
        5,
        0,
        5,
        0,
    ]
    assert capsys.readouterr().out.count("matches no student") == 2


def test_the_values_are_never_guessed(tmp_path, capsys):
    one, *_ = papers(tmp_path)
    assert graded(tmp_path, ["ID", *"LaP"], [["1", *(one[name] for name in "LaP"), *results(one)]]) == [5]
    assert rdm_in(tmp_path, "grade", "p.toml", "papers-values.csv", "-o", "marks.csv") == 0
    assert [row["Total"] for row in rows(tmp_path / "marks.csv")] == ["5"] * 4
    (tmp_path / "answers.csv").write_text("ID,Ry(A)\n2101,9 kN\n")
    for table, said in (
        ("", "add --values"),
        ("ID,L,a,P\n9,4 m,1 m,12 kN", "none of the sheet's students"),
        ("ID,L,a,P\n2101,4 m,5 m,12 kN", "v.csv: row 2, values.L, values.a: the values contradict"),
        ("ID,L,a,P\n2101,4 m,,12 kN", "is no value of a"),
    ):
        (tmp_path / "v.csv").write_text(table)
        assert (
            rdm_in(
                tmp_path,
                "grade",
                "p.toml",
                "answers.csv",
                "-o",
                "m.csv",
                "--lang=en",
                *["--values", "v.csv"] * bool(table),
            )
            == 2
        )
        assert said in capsys.readouterr().err


def test_a_refusal_is_french_to_its_end(tmp_path, capsys):
    column = 'points = { A = 0, B = "L" }\nsupports = { A = "fixed" }\nloads = [{ at = "B", Fx = "-P", Fy = "-P" }]\n'
    column += 'questions = [{ find = "second_order(v(B))" }]\nvalues = { L = 1, E = 1, I = 1 }\nvariants = { P = [3] }'
    (tmp_path / "column.toml").write_text(column)
    assert rdm_in(tmp_path, "variants", "column.toml", "--count", "1", "-o", "p.tex") == 2
    assert "équilibre stable (avec les valeurs de 1)" in capsys.readouterr().err
