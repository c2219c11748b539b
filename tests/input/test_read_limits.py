import gzip
import io
import subprocess
import sys

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from input_helpers import read

from tfvs import InputError
from tfvs._input.containers import json_values, parquet, text

READ_UNDER_A_CAP = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
import tfvs
for path in sys.argv[1:]:
    try:
        tfvs.read(path)
    except tfvs.InputError as error:
        print(error)
"""


def far_cell():
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
@pytest.mark.heavy
def test_oversized_input_is_refused_under_a_memory_cap(tmp_path, monkeypatch):
    contents = [
        b"900000000 0 0\n",
        b"900000000\n0 1\n",
        b"900000000\n1,a\n2,b\n",
        b"# NUMBER ALTERNATIVES: 900000000\n1: 1,2\n",
        b"winner,loser\n" + b"".join(b"a%d,b%d\n" % (i, i) for i in range(150_000)),
        b"winner,loser\n" + b"".join(b"a%d,b\n" % i for i in range(300_000)),
        gzip.compress(bytes(1 << 24), 1) * 200,
        b"a," * (text.MAX_LINE // 2 + 1),
        b"[" * 1_000_000,
        gzip.compress(b"winner,loser\np,q\n") + gzip.compress(b"\n" * (1 << 24)) * 200,
        far_cell(),
    ]
    paths = [tmp_path / str(i) for i in range(len(contents))]
    for path, content in zip(paths, contents, strict=True):
        path.write_bytes(content)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")  # Each thread reserves address space.
    command = [sys.executable, "-c", READ_UNDER_A_CAP, *paths]
    messages = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    reasons = [line.partition(": ")[2] for line in messages.splitlines()]
    assert ["limit" in reason for reason in reasons] == [True] * len(paths), messages


def test_nesting_is_allowed_up_to_its_limit_and_strings_do_not_count():
    def record(depth):
        extra = "[" * (depth - 1) + '"\\\\", "\\"' + "[" * 200 + '"' + "]" * (depth - 1)
        return f'{{"winner": "p", "loser": "q", "extra": {extra}}}'

    assert read(record(json_values.MAX_NESTING)).labels == ("p", "q")
    with pytest.raises(InputError, match="nested deeper"):
        read(record(json_values.MAX_NESTING + 1))


def test_parquet_is_measured_before_it_is_unpacked(monkeypatch):
    pq.write_table(pa.table({"winner": ["p"] * 99, "loser": ["q"] * 99}), file := io.BytesIO())
    monkeypatch.setattr(parquet, "MAX_CELLS", 100)
    with pytest.raises(InputError, match="198 cells"):
        read(file.getvalue())


def test_a_wide_header_does_not_pad_short_rows():
    names = [f"item{i}" for i in range(20_000)]
    with pytest.raises(InputError, match="2 cells on line 2, fewer than on line 1"):
        read(",".join(names) + "\n" + "1,0\n" * len(names), format="matrix")


def test_line_numbers_hold_across_chunks():
    with pytest.raises(InputError, match="line 40002"):
        read("left,right,winner\n" + "p,q,left\n\n" * 20_000 + "p,q,lfet\n")
