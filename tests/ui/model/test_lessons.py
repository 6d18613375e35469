import pytest

from thqaoa_core import InputError
from thqaoa_ui.compute import engine
from thqaoa_ui.model.lessons import lesson_files, read_lesson

# What each lesson's wording takes for granted about the engine's answer.
EXPECTED = {
    "spectrum": (0.6, 0.8),
    "threshold": (0.6, 0.95),
    "one-round": (0.1, 0.6),
    "overshoot": (0, 0.4),
    "regions": (9, 12),
    "single-peak": (27, 31),
    "standard": (0.8, 0.89),
    "hundred-qubits": (0, 0.01),
}


@pytest.mark.parametrize("name", lesson_files())
def test_the_engine_answers_every_lesson(name):
    lesson = read_lesson(lesson_files()[name])
    result = engine.Posed(lesson.asked, engine.compute_spectrum(lesson.asked)).result()
    low, high = EXPECTED.get(name, (-1e300, 1e300))
    assert low <= lesson.answer_in(result) <= high


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("+++", "", "TOML header"),
        ('"r"\n', '"q"\n', "'q' is unknown"),
        ("view =", "vue =", "no 'view'"),
        ('["chances"]', '["pie"]', "'pie'"),
    ],
)
def test_a_broken_lesson_names_its_fault(old, new, cause, tmp_path):
    (path := tmp_path / "9-mine.md").write_text(
        lesson_files()["threshold"].read_text("utf-8").replace(old, new), "utf-8"
    )
    with pytest.raises(InputError, match=cause):
        read_lesson(path)
