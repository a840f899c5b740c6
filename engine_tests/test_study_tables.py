"""Reading a study's folders and tables. All ratings here are synthetic."""

import csv
import io
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from saccule_engine.core.errors import InputError
from saccule_engine.core.limits import Limits
from saccule_engine.study.reader import read_study
from saccule_engine.study.recordings import simulate
from saccule_engine.study.sheets import read_sheet
from saccule_engine.telemetry.declared import DeclaredForFiles
from saccule_engine.telemetry.formats.file import File

RIDE = "time_s,ax,ay,az\n" + "".join(f"{i / 10},0,{i % 7 / 9:.2f},9.81\n" for i in range(100))
SESSIONS = "session,person,file,condition\n01,Ann,ride.csv,none\n02,Ann,ride.csv,cue\n"
RATINGS = "session,time_s,misc\n01,2.5,0\n01,5,1.5\n02,5,3\n"
SAID = {"01": ([2.5, 5], [0, 1.5]), "02": ([5], [3])}


def lay_out(folder, sessions=SESSIONS, ratings=RATINGS):
    folder.mkdir(exist_ok=True)
    for name, text in {"sessions": sessions, "ratings": ratings, "ride": RIDE}.items():
        (folder / f"{name}.csv").write_bytes(text.encode() if isinstance(text, str) else text)
    return folder


def zipped(path, session, person, ratings, inside=""):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(f"{inside}sessions.csv", f"session,person,file\n{session},{person},r.csv")
        rows = "".join(f"{session},{at},{misc}\n" for at, misc in enumerate(ratings))
        archive.writestr(f"{inside}ratings.csv", "session,time_s,misc\n" + rows)
        archive.writestr(f"{inside}r.csv", RIDE)
        archive.writestr("__MACOSX/sessions.csv", b"\0\5")
    return path


def read(*paths, scale=None):
    return read_study(paths, DeclaredForFiles(), Limits(), scale)


def said(study):
    return {s.name: (s.time_s.tolist(), s.ratings.tolist()) for s in study.sessions}


def codes(study):
    return [warning.code for warning in study.warnings]


@pytest.mark.parametrize(
    "ratings",
    [
        RATINGS,
        RATINGS.replace("\n", "\r\n").encode("utf-8-sig"),
        RATINGS.replace(",", "\t").encode("utf-16"),
        "sep=;\n" + RATINGS.replace(",", ";").replace(".", ","),
        'session,time_s,misc\n01,"2,5",0\n01,5,"1,5"\n02,5,3\n',
        "Trial 3,,\n,,\n" + RATINGS + ",,\n\n# checked\n",
        'Note, MISC (0-10) ,Time (s),Session,\nlate,3,0:00:05,2,\n,1.5,5,1\n,0,2.5,="01"\n',
        RATINGS + "01,7,\n01,8,NA\n02,6,#N/A\n02,9\n02,,\n",
        RATINGS + RATINGS,
    ],
)
def test_tables_as_spreadsheets_save_them_give_the_same_ratings(tmp_path, ratings):
    study = read(lay_out(tmp_path, ratings=ratings))
    assert (study.scale, said(study), study.conditions) == ("misc", SAID, ["none", "cue"])


def test_a_workbook_stands_in_for_a_table(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in [["session", "time_s", "misc"], [1, 2.5, 0], [1, 5, 1.5], [2, 5, 3]]:
        book.active.append(row)
    (lay_out(tmp_path) / "ratings.csv").unlink()
    book.save(tmp_path / "Ratings.xlsx")
    assert said(read(tmp_path)) == SAID


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("01,7,sick", "'sick' where a number belongs"),
        ("01,7,11", "from 0 to 10"),
        ("01,-7,1", "`time_s` must be from 0"),
        ("01,,1", "`time_s` is empty"),
        ("01,2:30,1", "where a number belongs"),
        ("01,7,1,5", "more cells"),
        ("01,5,2", "another rating at this time"),
        ("03,7,1", "'03' is not in"),
        (",7,1", "`session` is empty"),
        ('01,7,"1\n02,8,1', "quote"),
        ("01,7000,1", "past the end of the recording, at 10 s"),
    ],
)
def test_a_bad_rating_is_named_by_file_and_line(tmp_path, row, cause):
    with pytest.raises(InputError, match=rf"ratings\.csv, line 6: .*{cause}"):
        simulate(read(lay_out(tmp_path, ratings=f"{RATINGS}\n{row}\n")))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("01,Bo,ride.csv", "listed twice"),
        ("03,,ride.csv", "`person` is empty"),
        ("03,Bo,gone.csv", "'gone.csv', which is not there"),
        ("03,Bo,", "no recording"),
        ("03,Bo,ride.csv,cue,sky", "Write cabin or outside"),
        ("03,Bo,ride.csv,cue,,60", "`mssq` must be from 0 to 54"),
        ("03,Bo,sessions.csv", "'sessions.csv': "),
    ],
)
def test_a_bad_session_is_named_by_file_and_line(tmp_path, row, cause):
    sessions = SESSIONS.replace("condition", "condition,view,mssq") + row
    with pytest.raises(InputError, match=rf"sessions\.csv, line 4.*{cause}"):
        simulate(read(lay_out(tmp_path, sessions, RATINGS + "03,1,1" * row.startswith("03"))))


def test_a_time_in_no_stated_unit_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"ratings\.csv, line 1: .*`time_s`.*'time \(min\)'"):
        read(lay_out(tmp_path, ratings=RATINGS.replace("time_s", "time (min)")))


def test_what_is_doubtful_or_left_out_is_said(tmp_path):
    sessions = "session,person,file,seat,MSSQ\n01,Ann,ride.csv,,20\n02,Ann,.\\ride.csv\n03,Bo,x\n"
    study = read(lay_out(tmp_path, sessions, RATINGS + "03,1,\n"))
    assert codes(study) == ["unused_columns", "missing_ratings", "unrated_sessions"]
    assert [(each.person, each.rider.mssq) for each in study.sessions] == [("Ann", 20)] * 2
    assert len(simulate(study)) == 1


def test_names_that_differ_only_in_case_stay_apart_with_a_warning(tmp_path):
    study = read(lay_out(tmp_path, SESSIONS.replace("cue", "None")))
    assert (study.conditions, codes(study)) == (["none", "None"], ["similar_names"])


def test_with_both_scales_the_fuller_is_used_unless_one_is_asked_for(tmp_path):
    lay_out(tmp_path, ratings="session,time_s,misc,fms\n01,1,,12\n01,2,3,14\n")
    assert said(read(tmp_path)) == {"01": ([1, 2], [12, 14])}
    assert "two_scales" in codes(read(tmp_path))
    assert said(read(tmp_path, scale="misc")) == {"01": ([2], [3])}


def test_zips_and_folders_are_one_study_and_a_session_saved_twice_counts_once(tmp_path):
    lay_out(tmp_path, SESSIONS.replace("condition", "note"))
    first = zipped(tmp_path / "a.zip", "a", "Bo", [0, 1])
    zipped(tmp_path / "a (1).zip", "a", "Bo", [0, 1, 2])
    zipped(tmp_path / "b.zip", "01", "Cy", [4], inside="phone/")
    with zipfile.ZipFile(zipped(tmp_path / "c.zip", "c", "Ann", [5])) as archive:
        archive.extractall(tmp_path / "c")
    study = read(tmp_path, first)
    more = {"a": ([0, 1, 2], [0, 1, 2]), "01 (2)": ([0], [4]), "c": ([0], [5])}
    assert (said(study), sorted(study.people)) == (SAID | more, ["Ann", "Bo", "Cy"])
    assert codes(study).count("session_repeated") == 2
    assert {each.duration_s for each in simulate(study).values()} == {10}
    assert said(read(first)) == {"a": ([0, 1], [0, 1])}


def test_a_zip_that_was_cut_off_is_not_passed_over(tmp_path):
    path = zipped(lay_out(tmp_path) / "a.zip", "a", "Bo", [0])
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(InputError, match=r"a\.zip: The zip file cannot be read"):
        read(tmp_path)


@settings(derandomize=True, deadline=None, max_examples=150)
@given(
    st.lists(
        st.tuples(st.text('ab,;\t"é ').map("<{}>".format), st.integers(0, 99_999)), max_size=5
    ),
    st.sampled_from(",;\t"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_any_table_that_is_written_is_read_back(rows, delimiter, mark, encoding):
    text = io.StringIO()
    cells = [(name, f"{hundredths / 100:.2f}".replace(".", mark)) for name, hundredths in rows]
    csv.writer(text, delimiter=delimiter).writerows([("name", "value"), *cells])
    sheet = read_sheet(File("t.csv", text.getvalue().encode(encoding)), [["name"], ["value"]])
    found = [(row.text("name"), row.number("value")) for row in sheet.rows]
    assert found == [(name, hundredths / 100) for name, hundredths in rows]
