"""One notebook, run by a real kernel."""

import nbformat
import pytest
from nbclient import NotebookClient

import pyzrl

#: Each cell, and something that its picture must hold.
CELLS = {
    "import pyzrl; pyzrl.read_grid('m12')": "<svg",
    "pyzrl.derive('a_10_4', 'P_3')": "are orthogonal",
    "pyzrl.check('m13')": "z_RL(13,5) = 44",
    "pyzrl.read_family('kt')": "shaded rows",
    "pyzrl.check('kt')": "3m + 5",
    "pyzrl.derive('P_i', grid='kt')": "identified",
    "pyzrl.value(13, 5)": "<svg",
    "pyzrl.table()": "<th>",
    "pyzrl.formulas()": "<td>n7</td>",
    "pyzrl.compare('m13')": "<td>not admissible</td>",
    "pyzrl.rank([['*', '*'], ['*', '*']])": "reducible",
}
LONG_WORK = """import time
from pyzrl.runtime.progress import counted
for _ in counted(range(8), "<slow>", 8):
    time.sleep(0.3)
time.sleep(1)"""


@pytest.mark.slow
def test_results_draw_themselves_and_long_work_shows_progress():
    seen = []

    class Client(NotebookClient):
        def process_message(self, message, cell, index):
            seen.append(message["content"].get("data", {}).get("text/html"))
            return super().process_message(message, cell, index)

    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code) for code in [*CELLS, LONG_WORK]])
    Client(notebook, timeout=600, kernel_name="python3").execute()
    for cell, expected in zip(notebook.cells, CELLS.values(), strict=False):
        (shown,) = (output["data"] for output in cell.outputs if output["output_type"] == "execute_result")
        assert expected in shown.get("text/html", shown.get("image/svg+xml")), cell.source
    assert any('max="8"></progress> &lt;slow&gt;' in (html or "") for html in seen)
    assert [output["data"]["text/html"] for output in notebook.cells[-1].outputs] == [""]


def test_a_users_text_stays_text():
    grid = pyzrl.Grid([["*", "<b>"], ["<b>", "*"]])
    family = pyzrl.Family([["*", "<b>_0", "<b>_t"], ["*", "<b>_i", "<b>_{i-1}"]])
    for result in (pyzrl.check(grid), family):
        assert "<b>" not in result._repr_html_()
        assert "&lt;b&gt;" in result._repr_html_()
