"""What the input tests share. All data in these tests is invented."""

import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa

import tfvs


def arcs_of(tournament):
    labels = tournament.labels
    return {(labels[i], labels[j]) for i, j in np.argwhere(tournament.to_matrix())}


def arcs(text):
    """Arcs written as "a>b b>c"."""
    return {tuple(arc.split(">")) for arc in text.split()}


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return tfvs.read(io.BytesIO(data), **options)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _frame(text):
    return pd.read_csv(io.StringIO(text), keep_default_na=False, na_values=[""])


def _from_frame(convert):
    return lambda text, **options: tfvs.Tournament.from_dataframe(convert(_frame(text)), **options)


def _from_file(write):
    return lambda text, **options: read(write(text), **options)


# Each reads a table, given as CSV with a header, after putting it into another container.
CONTAINERS = {
    "csv": read,
    "json": _from_file(lambda text: _frame(text).to_json(orient="records")),
    "jsonl": _from_file(lambda text: _frame(text).to_json(orient="records", lines=True)),
    "json split": _from_file(lambda text: _frame(text).to_json(orient="split")),
    "xlsx": _from_file(lambda text: workbook(table=csv.reader(io.StringIO(text)))),
    "parquet": _from_file(lambda text: _frame(text).to_parquet()),
    "pandas": _from_frame(lambda frame: frame),
    "polars": _from_frame(pl.from_pandas),
    "arrow": _from_frame(pa.table),
}
