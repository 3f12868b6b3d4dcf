"""Files are read as people save them."""

import pytest

from sage_radint.comparison.problems import read_problems

TEXT = "# Radicals\n\n  2x \u00d7 sqrt(x)  # a comment\n/* two\nlines */\nln(t)\n"


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "file").write_bytes(data if isinstance(data, bytes) else data.encode())
        problems, complaints = read_problems(tmp_path / "file")
        return [(problem.line, *problem.key) for problem in problems], complaints

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_endings(read, encoding, ending):
    assert read(TEXT.replace("\n", ending).encode(encoding)) == ([(3, "2*x^(3/2)", "x"), (6, "log(t)", "t")], [])


def test_a_column_saved_by_a_spreadsheet(read):
    assert read('"log(x, 2)",,\nx;;\n,,\n') == ([(1, "log(x)/log(2)", "x"), (2, "x", "x")], [])


def test_rubi_files(read):
    text = "/* Title */\nlst: '[\n\n/* [x,x,1,x], */\n[e*%e^x,x,1,e*%e^x],\n[log(t,2)*x,t,-2,f(t,1),g(t)]]$\n"
    assert read(text) == ([(5, "e0*e^x", "x"), (6, "x*log(t)/log(2)", "t")], [])


def test_a_row_of_rubis_may_share_a_line_or_span_several(read):
    text = "[x,x,1,0],[x^2,x,1,f([1],[2])],\n[x^3+\n 1,x,1,\n x^4/4+\n x],\n[x^4,x,1,0\n[x^5,x,1,0]]$"
    assert read(text) == ([(1, "x", "x"), (1, "x^2", "x"), (2, "x^3 + 1", "x"), (6, "x^4", "x"), (7, "x^5", "x")], [])


def test_json_lines_and_arrays(read):
    assert read('{"Integrand": "a*t", "variable": "t", "source": "a // b # c"}\n') == ([(1, "a*t", "t")], [])
    assert read('[\n {\n  "integrand": "x"\n },\n {"integrand": 2}\n]\n') == ([(2, "x", "x"), (5, "2", "x")], [])


def test_a_block_copied_from_markdown(read):
    assert read("```text\nsqrt(x)\n```\n") == ([(2, "sqrt(x)", "x")], [])


def test_definite_integrals(read):
    text = 'sqrt(t), t, 0, 1\n{"integrand": "a*x", "limits": ["-oo", 0], "assume": ["a>0"]}'
    assert read(text) == ([(1, "sqrt(t)", "t, 0, 1"), (2, "a*x", "x, -Infinity, 0, a > 0")], [])


@pytest.mark.parametrize(
    "text, key",
    [
        ('{"integrand": "%e^(-e*x)", "limits": [0, "e"], "assume": ["e > 0"]}', ("e^(-e0*x)", "x, 0, e0, e0 > 0")),
        ('{"integrand": "e*x", "limits": ["i", "%pi"], "assume": "E > i"}', ("e0*x", "x, i0, pi, E0 > i0")),
        ('{"integrand": "e*x", "limits": [0, 1], "assume": ["e < %e"]}', ("e0*x", "x, 0, 1, e > e0")),
        ('{"integrand": "%pi*e*x", "limits": ["e0", "e"]}', ("pi*e00*x", "x, e0, e00")),
        ('{"integrand": "%e^e", "variable": "e", "limits": [0, 1]}', ("e^e0", "e0, 0, 1")),
        ('{"integrand": "e*x", "limits": [0, "e"], "assume": ["a > e"]}', ("x*e", "x, 0, e, e < a")),
        ("e*x, x, e, %e", ("e0*x", "x, e0, e")),
        ("%e^i, i", ("e^i0", "i0")),
    ],
)
def test_a_letter_has_one_meaning_in_a_problem(read, text, key):
    assert read(text) == ([(1, *key)], [])


@pytest.mark.parametrize("text", ["\u221ax", "x\u00b2", "# \u79ef\u5206\nx \u00d7 \u03c0"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_short_text_is_not_taken_for_another_encoding(read, text, encoding):
    problems, complaints = read(text.encode(encoding))
    assert problems[0][1] in ("sqrt(x)", "x^2", "pi*x") and not complaints


@pytest.mark.parametrize("marks", ["1. 2.", "9) 10)", "(1) (2)", "(a) (b)", "- -", "* *", "\u2022 \u2022", "1. 1."])
def test_the_marks_of_a_list_are_dropped(read, marks):
    assert read("{} sqrt(x)\n{} -x\n".format(*marks.split())) == ([(1, "sqrt(x)", "x"), (2, "-x", "x")], [])


@pytest.mark.parametrize(
    "line, cause", [("- sqrt(x)", "bullet"), ("2. x", "label"), ("(3) x", "label"), ("x\tx", "tab")]
)
def test_a_line_with_two_readings_names_them(read, line, cause):
    problems, (complaint,) = read(f"1. + x\n{line}\n")
    assert problems == [(1, "x + 1.00000000000000", "x")] and cause in complaint


def test_bad_lines_are_reported_and_the_rest_go_on(read):
    lines = ["x +", '{"integrand": "x"', '{"f": "x"}', '{"integrand": "x", "limits": [0]}', "My integrals", "x"]
    problems, complaints = read("\n".join(lines))
    assert problems == [(6, "x", "x")]
    causes = ["found the end", "not valid JSON", '"integrand"', "list of two", "unknown name"]
    for number, (complaint, cause) in enumerate(zip(complaints, causes, strict=True), 1):
        assert complaint.startswith(f"line {number}: ") and cause in complaint


def test_a_binary_file_is_refused(read):
    with pytest.raises(ValueError, match="not a text file"):
        read(b"PK\x03\x04\x14\x00\x00\x00\x08")
