"""Tables read from files as people save them, and written so that they read back."""

import csv
import io
import random

import pytest

import fieldwright
from fieldwright import FieldwrightWarning

CLEAN = {"NOEUD": ["N1", "N2", "N3"], "STEP": [1, 2, 30], "DX": [0.5, None, -1250.25]}
SAVED = {
    "commas": "NOEUD,STEP,DX\nN1,1,0.5\nN2,2,\nN3,30,-1250.25\n",
    "no last newline": "NOEUD,STEP,DX\r\nN1,1,0.5\r\nN2,2,\r\nN3,30,-1250.25",
    "decimal commas": "NOEUD;STEP;DX\nN1;1;0,5\nN2;2;\nN3;30;-1250,25\n",
    "quoted decimal commas": 'NOEUD,STEP,DX\nN1,1,"0,5"\nN2,2,\nN3,30,"-1250,25"\n',
    "tabs": "NOEUD\tSTEP\tDX\nN1\t1\t0.5\nN2\t2\t\nN3\t30\t-1250.25\n",
    "tabs that align": "NOEUD\tSTEP\t\tDX\nN1\t1\t\t0.5\nN2\t\t2\t-\nN3\t30\t\t-1250.25\n",
    "blanks": " NOEUD  STEP  DX\n N1  1  5.0D-01\n\n N2  2  -\n N3  30  -1.25025d3\n",
    "blanks and decimal commas": "NOEUD STEP DX\nN1 1 0,5\nN2 2 -\nN3 30 -1250,25\n",
    "blanks after commas": "NOEUD, STEP, DX\nN1, 1, 0.5\nN2, 2, \nN3, 30, \u22121250.25\n",
    "a title": "Gauges of the 2nd test\n\nNOEUD,STEP,DX\nN1,1,0.5\nN2,2,\nN3,30,-1250.25\n",
    "a padded title": "Gauges;;\n;;\nNOEUD;STEP;DX\nN1;1;0.5\n;;\nN2;2;\nN3;30;-1250.25\n;;\n",
    "a title above blanks": "Gauges\nNOEUD STEP DX\nN1 1 0.5\nN2 2 -\nN3 30 -1250.25\n",
    "comments": "# a, b\nNOEUD,STEP,DX\nN1,1,0.5\n# c\nN2,2,\nN3,30,-1250.25\n",
    "empty columns": "NOEUD,STEP,DX,,\nN1,1,0.5,,\nN2,2,,,\nN3,30,-1250.25,,\n",
    "Excel's hint": "sep=|\nNOEUD|STEP|DX\nN1|1|0.5\nN2|2|\nN3|30|-1250.25\n",
    "marks": "##debut_table\nNOEUD STEP DX\n k8 i r\nN1 1 .5\nN2 2 -\nN3 30 -1250.25\n#fin_table",
}


def read(client, text, encoding="utf-8", **options):
    return client.import_table({"data": text.encode(encoding), "name": "gauges.txt"}, **options)


def written(client, table, **options):
    return b"".join(answer.chunk.data for answer in client.export_table(table, **options)).decode()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", SAVED.values(), ids=SAVED)
def test_every_way_to_save_a_table_gives_the_same_one(client, text):
    found = read(client, text).to_dict()
    assert found == CLEAN
    assert type(found["STEP"][0]) is int


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1", "utf-16"])
def test_accents_survive_any_encoding(client, encoding):
    table = read(client, "Température;Côté\r\n1,5;intérieur\r\n", encoding)
    assert table.to_dict() == {"Température": [1.5], "Côté": ["intérieur"]}


def test_one_column_may_have_decimal_commas(client):
    for format in (None, "csv"):
        assert read(client, "T\n1,5\n2,25\n", format=format).to_dict() == {"T": [1.5, 2.25]}


def test_commas_inside_words_separate_nothing(client):
    found = read(client, "NAME DX\na,b 1.0\nc,d 2.0\n").to_dict()
    assert found == {"NAME": ["a,b", "c,d"], "DX": [1, 2]}


def test_what_may_be_thousands_among_integers_warns(client):
    with pytest.warns(FieldwrightWarning, match='"1.200" at line 3 is read with decimals'):
        assert read(client, "A;B\n1;30\n2;1.200\n").to_dict()["B"] == [30, 1.2]


def test_numbers_of_nodes_stay_text(client):
    text = "NOEUD,PART,DX\n12,007,1\n"
    expected = {"NOEUD": ["12"], "PART": ["007"], "DX": [1]}
    assert read(client, text, text_columns="PART").to_dict() == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no table"),
        ("1,2\n3,4\n", "numbers where the columns' names belong"),
        ("A,B\n1,2\n\n3\n4,5\n", "line 4.* 1 cells for 2 names"),
        ("A,B\n1,2\n3,4,5\n6,7\n", "line 3.* 3 cells for 2 names"),
        ("A B\n1 2\n3 4 5\n", "line 3 has 3 cells for 2 names"),
        ("A B C\n1 2\n3 4 5\n", "line 2 has 2 cells for 3 names"),
        ("A,B\n1,2\n3,n/a\n4,5\n", 'column "B": "n/a" at line 3'),
        ("A,B\n1,2\n3,nan\n", '"nan" at line 3 is not a finite number'),
        ("A,B\nmm,mm\n1,2\n3,4\n", '"mm" at line 2'),
        ("A,A\n1,2\n", 'two columns are named "A"'),
        ('A,B\n"1,234",2.5\n', '"1,234" at line 2 is ambiguous'),
        ("A;B\n1.234;2,5\n", '"1.234" at line 2 is ambiguous'),
        ("#DEBUT_TABLE\nA\nR\n1.0\n", "no #FIN_TABLE"),
        ("#DEBUT_TABLE\nA B\n1.0 2.0\n#FIN_TABLE\n", 'line 3: "1.0" is not a type'),
        ("#DEBUT_TABLE\nA\nI\n1.5\n#FIN_TABLE\n", '"1.5" at line 4 is not an integer'),
    ],
)
def test_a_doubtful_file_is_refused_with_its_line(client, text, message):
    with pytest.raises(fieldwright.Error, match=f'gauges.txt": .*{message}'):
        read(client, text)


def test_a_shorter_line_starts_the_next_table_and_says_so(client):
    text = "A B C\n1 2 3\nX Y\n5 6\n"
    with pytest.warns(FieldwrightWarning, match="line 3 .* starts another table"):
        assert read(client, text).to_dict() == {"A": [1], "B": [2], "C": [3]}
    assert read(client, text, number=2).to_dict() == {"X": [5], "Y": [6]}
    with pytest.raises(fieldwright.Error, match="no table 3"):
        read(client, text, number=3)


def test_a_run_of_separators_counts_as_one_in_code_asters_formats(client):
    table = read(client, "A;;B\n1;;;2\n", format="plain", separator=";")
    assert table.to_dict() == {"A": [1], "B": [2]}


def test_duplicate_names_can_be_renamed(client):
    assert list(read(client, "A A A\n1 2 3\n", rename_duplicates=True).to_dict()) == [
        "A",
        "A_1",
        "A_2",
    ]


def test_text_stays_text_in_a_spreadsheet(client):
    texts = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "'=1", "# no", "-", 'a "b", c\nd', "é"]
    columns = {"=name": texts, "DX": [-1.5] * len(texts)}
    text = written(client, client.table_from_dict(columns))
    rows = list(csv.reader(io.StringIO(text)))
    assert not [row[0] for row in rows if row[0].lstrip().startswith(tuple("=+-@#"))]
    assert {row[1] for row in rows[1:]} == {"-1.5"}
    assert read(client, text).to_dict() == columns


@pytest.mark.parametrize(
    "style",
    [
        {"format": "csv"},
        {"format": "csv", "separator": ";"},
        {"file_name": "table.tsv"},
        {"format": "aster"},
        {"format": "aster", "separator": ";"},
        {"format": "plain"},
    ],
    ids=str,
)
def test_random_tables_read_back_exactly(client, style):
    draw = random.Random(4)
    makers = [
        lambda: draw.randint(-(2**62), 2**62),
        lambda: draw.gauss(0, 1) * 10.0 ** draw.randint(-300, 300),
        lambda: "".join(draw.choices("abé_N", k=draw.randint(1, 30))),
    ]
    for _ in range(10):
        rows = range(draw.randint(1, 80))
        columns = {"KEY": list(rows)}
        for name in "ABCD"[: draw.randint(0, 4)]:
            make = draw.choice(makers)
            columns[name] = [make() if draw.random() < 0.7 else None for _ in rows]
        text = written(client, client.table_from_dict(columns), **style)
        assert read(client, text).to_dict() == columns, text


def test_code_asters_format_pads_texts_and_keeps_the_title(client):
    columns = {"NOEUD": ["N1", "a b"], "DX": [1234.5678, None]}
    table = client.table_from_dict(columns, title="two\nlines")
    text = written(client, table, format="aster", scientific_decimals=2)
    assert text.splitlines() == [
        *("#DEBUT_TABLE", "#TITRE two", "#TITRE lines", "NOEUD DX", "K8 R"),
        *("N1       1.23E+03", "a b      -", "#FIN_TABLE"),
    ]
    back = read(client, text)
    assert back.to_dict() == columns | {"DX": [1230.0, None]}
    assert client.read_table(back).title == "two\nlines"


def test_what_a_format_cannot_hold_is_refused(client, tmp_path):
    table = client.table_from_dict({"NOTE": ["two\nlines"]})
    with pytest.raises(fieldwright.Error, match="write CSV"):
        table.export(tmp_path / "notes.table")
    with pytest.raises(fieldwright.Error, match="cannot separate"):
        table.export(tmp_path / "notes.csv", separator=".")
    assert not list(tmp_path.iterdir())
