"""Writes lists, arrays and data frames as CSV, so that one reader gives them the meaning of a spreadsheet."""

import csv
import datetime
import numbers
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any


def write_table(table: Any, path: Path) -> None:
    """Write a table. Errors call it by the name of `path`, and count its header as line 1."""
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        for line, row in enumerate(_rows(table, path.name), 1):
            if not _is_list(row):
                raise TypeError(f"{path.name}, line {line}: a row is a dict or a list, not {row!r:.50}")
            try:
                writer.writerow([as_text(cell) for cell in row])
            except TypeError as error:
                raise TypeError(f"{path.name}, line {line}: {error}") from None


def as_text(value: Any) -> str:
    """Return a value as a spreadsheet would hold it."""
    if isinstance(value, str):
        return value
    if hasattr(value, "dtype") and hasattr(value, "tolist"):  # NumPy's
        return as_text(
            (value.astype(f"{value.dtype.kind}8[us]") if value.dtype.kind in "mM" else value).tolist()
        )
    if value is None or type(value).__name__ in ("NAType", "NaTType"):  # pandas' missing values
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, numbers.Number):
        return "" if value != value else str(value).removesuffix(".0")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, (datetime.datetime, datetime.time)):
        return str(value.replace(microsecond=0))
    if isinstance(value, datetime.date):
        return str(value)
    if isinstance(value, (list, tuple, set, frozenset)) and all(isinstance(word, str) for word in value):
        return ", ".join(sorted(value))  # such as skills
    raise TypeError(f"{value!r:.50} is not a number, a text, a time or a list of texts")


def _rows(table: Any, name: str) -> Iterable[Any]:
    if hasattr(table, "itertuples"):
        return _pandas_rows(table)
    if hasattr(table, "iter_rows"):  # Polars
        return [table.columns, *table.iter_rows()]
    if isinstance(table, Mapping):
        return _rows_of_columns(table, name)
    if not _is_list(table):
        raise TypeError(f"{name} must be a path, a list of rows, a dict of columns or a data frame")
    rows = list(table.tolist() if hasattr(table, "tolist") else table)
    if rows and all(isinstance(row, Mapping) for row in rows):
        header = list(dict.fromkeys(key for row in rows for key in row))
        return [header, *([row.get(key) for key in header] for row in rows)]
    return rows


def _rows_of_columns(columns: Mapping[Any, Any], name: str) -> Iterable[Any]:
    if not all(_is_list(column) for column in columns.values()):
        raise TypeError(f"{name}: each value of a dict is a column; for one row, put the dict in a list")
    cells = {header: list(column) for header, column in columns.items()}
    lengths = {header: len(column) for header, column in cells.items()}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"{name}: the columns differ in length: {lengths}")
    return [list(cells), *zip(*cells.values(), strict=True)]


def _pandas_rows(frame: Any) -> Iterable[Any]:
    header, index = list(frame.columns), list(frame.index)
    rows = [list(row) for row in frame.itertuples(index=False, name=None)]
    if header == list(range(len(header))) and index == list(range(len(index))):
        return rows  # It has no labels.
    if set(header) == set(index):  # a matrix
        corner = ""
    elif any(frame.index.names):
        return _pandas_rows(frame.reset_index(drop=all(name in header for name in frame.index.names)))
    elif all(isinstance(label, str) for label in index):
        corner = "id"
    else:
        return [header, *rows]
    return [[corner, *header], *([label, *row] for label, row in zip(index, rows, strict=True))]


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping))
