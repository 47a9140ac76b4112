"""The help and the usage errors in French, by their English text, as gettext would hold them.

They are not among the messages because reading those would slow every start.
"""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager

HELP = {
    "Worked solutions in strength of materials, derived symbolically.": (
        "Des corrigés de résistance des matériaux, établis par le calcul formel."
    ),
    "Exit status: 0 done, 1 an answer or a verification is wrong, 2 bad input, 3 beyond a limit.": (
        "Code de sortie : 0 terminé, 1 réponse ou vérification fausse, 2 donnée incorrecte, 3 limite dépassée."
    ),
    "write the worked solution of a problem": "rédige le corrigé d'un problème",
    "a problem file, or the name of a bundled problem": "un fichier de problème, ou le nom d'un problème fourni",
    "ends in .pdf, .tex, .html, .md, .txt or .json": "finit par .pdf, .tex, .html, .md, .txt ou .json",
    "the language of the document (default: the file's)": "la langue du document (par défaut : celle du fichier)",
    "the method for every question to which it applies": "la méthode, pour toute question à laquelle elle s'applique",
    "how much working to show, in the terminal too": "le détail des calculs, dans le terminal aussi",
    "seconds of processor time (default: 60)": "secondes de calcul (par défaut : 60)",
    "print the results as JSON": "affiche les résultats en JSON",
    "the body alone of a .tex or .html document": "le corps seul d'un document .tex ou .html",
    "a folder whose templates replace the bundled ones": "un dossier dont les modèles remplacent ceux fournis",
    "what makes the PDF": "ce qui compose le PDF",
    "check every step, every method and [expected]": "vérifie chaque étape, chaque méthode et [attendu]",
    "a problem, a folder, an outline, a chapter or course": "un problème, un dossier, un plan, un chapitre ou course",
    "the language of the report (default: the file's)": "la langue du rapport (par défaut : celle du fichier)",
    "list the bundled problems": "liste les problèmes fournis",
    "write a commented starter file": "écrit un premier fichier, commenté",
    "where to write it (default: the terminal)": "où l'écrire (par défaut : dans le terminal)",
    "the same as FILE": "comme FICHIER",
    "the language of its keys and comments": "la langue de ses clés et de ses commentaires",
    'such as "v(B)"': 'par exemple "v(B)"',
    "as the student wrote it; - reads standard input": "telle que l'étudiant l'a écrite ; - lit l'entrée standard",
    "print the verdict as JSON": "affiche le verdict en JSON",
    "an earlier answer of the same student, for follow-through (repeatable)": (
        "une réponse précédente du même étudiant, pour suivre son erreur (répétable)"
    ),
    "CSV, XLSX or ODS, or Moodle's export of the responses": "CSV, XLSX ou ODS, ou l'export des réponses de Moodle",
    "ends in .csv or .xlsx": "finit par .csv ou .xlsx",
    "each student's values, as `rdm variants` wrote them": (
        "les valeurs de chaque étudiant, écrites par `rdm variants`"
    ),
    "write a sheet for each student there": "y écrit une fiche par étudiant",
    "also write the class summary, as .html or .txt": "écrit aussi le bilan de la classe, en .html ou .txt",
    "partial credit, such as sign=0.5 or follow-through=1 (repeatable; default: none)": (
        "une part des points, comme sign=0.5 ou follow-through=1 (répétable ; par défaut : aucune)"
    ),
    "a problem, a folder, an outline, a bundled chapter, or course": (
        "un problème, un dossier, un plan, un chapitre fourni, ou course"
    ),
    "ends in .pdf, .tex, .html or .md": "finit par .pdf, .tex, .html ou .md",
    "an exercise sheet, with the marks": "une feuille d'exercices, avec le barème",
    "the results alone": "les résultats seuls",
    "the worked solutions (the default, unless an outline chooses)": (
        "les corrigés (par défaut, sauf choix d'un plan)"
    ),
    "for each load case a sketch, the results and the diagrams": (
        "pour chaque cas de charge, schéma, résultats et diagrammes"
    ),
    "for the head of the document": "pour l'en-tête du document",
    "default: that of the first source": "par défaut : celle de la première source",
    "how much working to show": "le détail des calculs",
    "how many processes (default: one for each core)": "le nombre de processus (par défaut : un par cœur)",
    "a problem file with a [variants] table": "un fichier de problème avec une table [variantes]",
    "the class list, as CSV, XLSX or ODS": "la liste de la classe, en CSV, XLSX ou ODS",
    "numbered papers, instead of a class list": "des sujets numérotés, au lieu d'une liste de classe",
    "also write each student's worked solution": "écrit aussi le corrigé de chaque étudiant",
    "the heading of each paper": "le titre de chaque sujet",
    "ends in .xml, or in .tex for AMC": "finit par .xml, ou par .tex pour AMC",
    "moodle is one cloze question a problem (default: moodle for .xml, amc for .tex)": (
        "moodle fait une question cloze par problème (par défaut : moodle pour .xml, amc pour .tex)"
    ),
    "for numbers: 0.02 or 2%% (default: 1%%)": "pour les nombres : 0,02 ou 2%% (par défaut : 1%%)",
    "versions to draw of a problem with [variants]": "le nombre de versions à tirer d'un problème à [variantes]",
    "any text; another seed draws other values (default: 0)": (
        "un texte ; une autre graine tire d'autres valeurs (par défaut : 0)"
    ),
    "the language (default: the file's)": "la langue (par défaut : celle du fichier)",
    "for decimals and measures: 0.02 or 2%% (default: 1%%)": (
        "pour les décimaux et les mesures : 0,02 ou 2%% (par défaut : 1%%)"
    ),
    "accept only that form of answer": "n'accepte que cette forme de réponse",
    "accept the opposite sign convention for shear forces or for bending moments (repeatable)": (
        "accepte la convention de signe opposée pour l'effort tranchant ou le moment fléchissant (répétable)"
    ),
    "the language of the comments (default: the file's)": (
        "la langue des commentaires (par défaut : celle du fichier)"
    ),
    "judge one answer, or a working": "juge une réponse, ou un calcul",
    "mark a class": "note une classe",
    "lay out a sheet, its key or the course": "met en page une feuille de TD, son corrigé ou le cours",
    "write a paper for each student": "écrit un sujet par étudiant",
    "write a bank for Moodle, STACK or AMC": "écrit une banque pour Moodle, STACK ou AMC",
    "ANSWER": "RÉPONSE",
    "CAUSE=SHARE": "CAUSE=PART",
    "CLASS": "CLASSE",
    "COMMAND": "COMMANDE",
    "DIR": "DOSSIER",
    "FILE": "FICHIER",
    "MARKS": "NOTES",
    "PROBLEM": "PROBLÈME",
    "QUANTITY": "GRANDEUR",
    "SHEET": "RÉPONSES",
    "TEXT": "TEXTE",
}
_OF_ARGPARSE = {
    "usage: ": "usage : ",
    "positional arguments": "arguments",
    "%(heading)s:": "%(heading)s :",
    "show this help message and exit": "affiche cette aide",
    "%(prog)s: error: %(message)s\n": "%(prog)s : erreur : %(message)s\n",
    "argument %(argument_name)s: %(message)s": "argument %(argument_name)s : %(message)s",
    "unrecognized arguments: %s": "arguments inconnus : %s",
    "the following arguments are required: %s": "il manque : %s",
    "not allowed with argument %s": "incompatible avec %s",
    "ignored explicit argument %r": "ne prend pas de valeur, or %r est donné",
    "expected one argument": "il faut une valeur",
    "expected at least one argument": "il faut au moins une valeur",
    "expected %s arguments": "il faut %s valeurs",
    "ambiguous option: %(option)s could match %(matches)s": "option ambiguë : %(option)s peut être %(matches)s",
    "invalid %(type)s value: %(value)r": "%(value)r n'est pas un nombre valable ici",
    "invalid choice: %(value)r (choose from %(choices)s)": "%(value)r est inconnu (choisissez parmi %(choices)s)",
}


def in_french(text: str) -> str:
    return HELP.get(text) or _OF_ARGPARSE.get(text, text)


@contextmanager
def argparse_in_french() -> Iterator[None]:
    """argparse asks gettext for its own words, and Python ships no French for them."""
    names = vars(argparse)
    saved = {name: names[name] for name in ("_", "ngettext")}
    names.update(_=in_french, ngettext=lambda one, several, count: in_french(one if count == 1 else several))
    try:
        yield
    finally:
        names.update(saved)
