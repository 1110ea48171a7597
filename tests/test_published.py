import pytest

from tests.support.published import TABLES


@pytest.mark.parametrize("row", [row for rows in TABLES.values() for row in rows], ids=lambda row: row.what)
def test_agrees_with_the_published_value(row):
    assert row.ours() == pytest.approx(row.value, rel=row.tolerance)
