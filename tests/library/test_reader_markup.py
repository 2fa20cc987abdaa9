"""Files of markup that are delivered under the name of a workbook."""

import pytest
from invented import CLEAN, rows

from popcore.errors import FileRefusal
from popcore.reader import read_population
from popcore.reader.old_xml import NAMESPACE


def cell(text, kind="String", attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{text}</Data></Cell>'


AGE = cell("{a}", attributes='ss:MergeAcross="1"')
BOOK = (
    f'<?xml version="1.0"?><Workbook xmlns="{NAMESPACE}" xmlns:ss="{NAMESPACE}">'
    + '<Worksheet ss:Name="Data"><Table><Row ss:Index="3">'
    + cell("Età")
    + cell("maschi", attributes='ss:Index="3"')
    + f"{cell('femmine')}</Row>"
    + rows(f"<Row>{AGE}{cell('{m}', 'Number')}{cell('{f}.0', 'Number')}</Row>")
    + "</Table></Worksheet></Workbook>"
)


def test_the_xml_of_2003_is_read_with_its_rows_and_columns_in_place(saved):
    people = read_population(saved(BOOK, "people.xls"))
    assert people.equals(CLEAN)
    assert people.attrs["layout"][0]["header_row"] == "3"


@pytest.mark.parametrize("text", [BOOK[:-200], BOOK.replace('Index="3"', 'Index="99999999999"')])
def test_damaged_xml_is_refused(text, saved):
    with pytest.raises(FileRefusal, match="damaged"):
        read_population(saved(text, "people.xls"))


@pytest.mark.parametrize(
    "text",
    [
        "<!DOCTYPE html><html><table><tr><td>0-4</td></tr></table></html>",
        '[{"age": 0, "male": 5}]',
        BOOK.replace("<Workbook", '<!DOCTYPE x [<!ENTITY a "b">]><Workbook'),
    ],
)
def test_other_markup_is_refused_as_what_it_is(text, saved):
    with pytest.raises(FileRefusal, match="a web page, XML or JSON"):
        read_population(saved(text, "people.xls"))
