import re
from pathlib import Path

import pytest

import compliant as cm

DOCS = Path(__file__).parents[2] / "docs"
pytestmark = pytest.mark.filterwarnings("ignore::compliant.ModelWarning")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("index", range(len(blocks("study-files.md", "toml"))))
def test_each_study_in_the_manual_runs(tmp_path, index):
    (tmp_path / "study.toml").write_text(blocks("study-files.md", "toml")[index], "utf-8")
    assert cm.run(tmp_path / "study.toml").to_dict()


def test_the_manuals_own_entry_builds():
    names = {}
    exec(blocks("command-line.md", "python")[0], names)
    assert names["strip"]().mass > 0
