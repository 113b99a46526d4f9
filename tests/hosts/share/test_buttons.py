"""Controls that ran macros, in the three places where Excel lists each."""

import re

from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.share import share
from tests.books import edited, make, parts_of, zipped

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
CHOICE = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006">'
    '<mc:Choice Requires="x14">{}</mc:Choice></mc:AlternateContent>'
)
ACTIVEX = '<ocx classid="{D7053240-CE69-11CD-A777-00DD01143C57}"/>'


def with_controls(kinds):
    """A control of each kind, by the number of its shape. There is also a drawn button, and a picture."""
    links = {"old": ("vmlDrawing", "old.vml"), "new": ("drawing", "new.xml")}
    parts, controls, shapes = {}, "", ""
    anchors = "".join(f'<twoCellAnchor><{kind} macro="[0]!Run"/></twoCellAnchor>' for kind in ("sp", "pic"))
    for number, kind in kinds.items():
        links[f"c{number}"] = ("control" if kind == "Pict" else "ctrlProp", f"{number}.xml")
        parts[f"xl/{number}.xml"] = ACTIVEX if kind == "Pict" else "<formControlPr/>"
        controls += CHOICE.format(
            f'<control shapeId="{number}" r:id="c{number}"><controlPr macro="[0]!Run"/></control>'
        )
        shapes += (
            f'<v:shape id="_x0000_s{number}">a<br>b<x:ClientData ObjectType="{kind}">'
            "<x:FmlaMacro>[0]!Run</x:FmlaMacro></x:ClientData></v:shape>"
        )
        anchors += CHOICE.format(
            f'<twoCellAnchor><sp><compatExt spid="_x0000_s{number}"/></sp></twoCellAnchor>'
        )
    listed = "".join(
        f'<Relationship Id="{k}" Type="{OFFICE}/{t}" Target="../{n}"/>' for k, (t, n) in links.items()
    )
    parts |= {
        "xl/worksheets/_rels/sheet1.xml.rels": f"<Relationships>{listed}</Relationships>",
        "xl/old.vml": f'<xml><v:shapetype id="t"/>{shapes}</xml>',
        "xl/new.xml": f"<wsDr>{anchors}</wsDr>",
    }
    block = CHOICE.format(f'<controls xmlns:r="{OFFICE}">{controls}</controls>')
    data = edited(make({"A1": "=ICC(50)"}), "</worksheet>", f"{block}</worksheet>")
    return zipped(parts_of(data) | parts)


def test_buttons_go_and_a_tick_box_only_loses_its_macro():
    parts = parts_of(share(with_controls({1025: "Button", 1026: "Checkbox", 1027: "Pict"})).data)
    for name in (
        "xl/worksheets/sheet1.xml",
        "xl/worksheets/_rels/sheet1.xml.rels",
        "xl/old.vml",
        "xl/new.xml",
    ):
        assert set(re.findall(rb"102\d", parts[name])) == {b"1026"} and b"Run" not in parts[name], name
    assert [name for name in parts if "102" in name] == ["xl/1026.xml"]
    assert parts["xl/new.xml"].count(b"<sp") == parts["xl/new.xml"].count(b"<pic") == 1


def test_no_empty_list_of_controls_is_left():
    sheet = Book(share(with_controls({1025: "Button"})).data).sheets["My sheet"]
    assert not list(sheet.root.iter("{*}AlternateContent", "{*}controls"))
