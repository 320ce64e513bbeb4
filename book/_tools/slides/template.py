"""Make an empty presentation with the book's colours, fonts and layouts.

python-pptx can fill slides, but has no calls for designing them. So we take the presentation that
it starts from, and replace the XML of its theme, its master and its layouts. Slides name no colour
and, but for code and tables, no font or size. A change to the master thus restyles them all.
"""

from typing import Any

import pptx
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.opc.oxml import serialize_part_xml
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.presentation import Presentation
from pptx.util import Inches

from book._tools.slides import layouts
from book._tools.slides.layouts import Box, Layout

FONT = "Arial"
#: Text and ground; titles and the ground of questions; and then the colours of the book's figures.
COLORS = {
    "dk1": "222222",
    "lt1": "FFFFFF",
    "dk2": "16324F",
    "lt2": "FDF3DC",
    "accent1": "0072B2",
    "accent2": "D55E00",
    "accent3": "009E73",
    "accent4": "E69F00",
    "accent5": "CC79A7",
    "accent6": "56B4E9",
    "hlink": "0072B2",
    "folHlink": "CC79A7",
}
#: For each part of a slide, the type of its placeholder, and the number by which a slide finds it.
PLACEHOLDERS = {
    "title": ("title", 0),
    "text": ("body", 1),
    "second column": ("body", 2),
    "picture": ("pic", 3),
    "table": ("tbl", 4),
    "credit": ("body", 5),
    "footer": ("ftr", 11),
    "number": ("sldNum", 12),
}
#: Each style of line is a level of the master's text, counted from 0.
LEVELS = {"plain": 0, "bullet": 1, "display": 2, "choice": 3}

_NAMESPACES = nsdecls("a", "p")
_MARGINS = {"footer": layouts.FOOTER, "number": layouts.NUMBER}
_NUMBER_FIELD = (
    '<a:fld id="{B6F15528-21DE-4FAA-801E-634DDDAF4B2B}" type="slidenum"><a:t>‹#›</a:t></a:fld>'
)


def empty_presentation() -> Presentation:
    presentation = pptx.Presentation()
    presentation.slide_width = Inches(layouts.WIDTH)
    presentation.slide_height = Inches(layouts.HEIGHT)
    del presentation.element.find(qn("p:sldSz")).attrib["type"]  # it says 4 to 3
    _set_theme(presentation.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME))
    _set_master(presentation.slide_master.element)
    built_in = list(presentation.slide_layouts)
    for old, layout in zip(built_in, layouts.ALL, strict=False):
        _set_layout(old.element, layout)
    for spare in built_in[len(layouts.ALL) :]:
        presentation.slide_layouts.remove(spare)
    return presentation


def _set_theme(part: Any) -> None:
    theme = parse_xml(part.blob)
    for name, color in COLORS.items():
        slot = theme.find(f".//{qn('a:clrScheme')}/{qn(f'a:{name}')}")
        slot[:] = [parse_xml(f'<a:srgbClr {_NAMESPACES} val="{color}"/>')]
    for fonts in ("a:majorFont", "a:minorFont"):
        theme.find(f".//{qn(fonts)}/{qn('a:latin')}").set("typeface", FONT)
    part.blob = serialize_part_xml(theme)


def _set_master(master: Any) -> None:
    boxes = {"title": layouts.TITLE, "text": layouts.BODY} | _MARGINS
    shapes = [_placeholder(part, box, _small_print(part)) for part, box in boxes.items()]
    _replace(master, "p:cSld", _canvas("", "bg1", shapes))

    title = _level("plain", _type(layouts.TITLE_SIZE, "tx2", font="+mj-lt", bold=True))
    _replace(master, "p:titleStyle", f"<p:titleStyle {_NAMESPACES}>{title}</p:titleStyle>")

    gap = f'<a:spcBef><a:spcPts val="{layouts.PARAGRAPH_GAP * 100}"/></a:spcBef>'
    marks = {
        "plain": "<a:buNone/>",
        "bullet": '<a:buChar char="•"/>',
        "display": "<a:buNone/>",
        "choice": '<a:buAutoNum type="alphaLcParenBoth"/>',
    }
    body = ""
    for style, mark in marks.items():
        indent = Inches(layouts.INDENTS[style])
        hanging = indent if style in ("bullet", "choice") else 0
        color = "accent1" if style == "display" else "tx1"
        content = gap + mark + _type(layouts.TEXT_SIZE, color)
        body += _level(style, content, f'marL="{indent}" indent="{-hanging}"')
    _replace(master, "p:bodyStyle", f"<p:bodyStyle {_NAMESPACES}>{body}</p:bodyStyle>")


def _set_layout(element: Any, layout: Layout) -> None:
    shapes = []
    for part, box in (layout.boxes | _MARGINS).items():
        on_master = box in (layouts.TITLE, layouts.BODY, *_MARGINS.values())
        shapes.append(_placeholder(part, None if on_master else box, _own_style(part, layout)))
    ground = {layouts.OPENING.name: "tx2", layouts.QUESTION.name: "bg2"}.get(layout.name)
    _replace(element, "p:cSld", _canvas(layout.name, ground, shapes))
    element.attrib.pop("type", None)  # that of the built-in layout
    element.set("userDrawn", "1")


def _own_style(part: str, layout: Layout) -> str:
    """Return the styles in which a layout's placeholder departs from the master."""
    if layout is layouts.OPENING and part == "title":
        return _level("plain", _type(layout.title_size, "bg1", font="+mj-lt", bold=True))
    if layout is layouts.OPENING and part == "text":
        return "".join(_level(style, _type(layout.text_size, "bg1")) for style in LEVELS)
    if part == "credit":
        return _small_print(part)
    if part == "text" and layout.text_size != layouts.TEXT_SIZE:
        return "".join(
            _level(style, f'<a:defRPr sz="{layout.text_size * 100}"/>') for style in LEVELS
        )
    return ""


def _small_print(part: str) -> str:
    alignment = {"credit": "l", "footer": "r", "number": "r"}.get(part)
    return _level("plain", _type(13, "tx2"), f'algn="{alignment}"') if alignment else ""


def _level(style: str, content: str, attributes: str = "") -> str:
    tag = f"a:lvl{LEVELS[style] + 1}pPr"
    return f"<{tag} {attributes}>{content}</{tag}>"


def _type(size: int, color: str, font: str = "+mn-lt", bold: bool = False) -> str:
    """Describe type. The fonts +mj-lt and +mn-lt are the theme's, for headings and for the body."""
    return f"""<a:defRPr sz="{size * 100}" b="{int(bold)}">
        <a:solidFill><a:schemeClr val="{color}"/></a:solidFill><a:latin typeface="{font}"/>
      </a:defRPr>"""


def _placeholder(part: str, box: Box | None, styles: str) -> str:
    """Describe a placeholder. With no box, it stands where the master's does."""
    kind, index = PLACEHOLDERS[part]
    place = ""
    if box:
        left, top, width, height = map(Inches, box)
        place = f"""<a:xfrm><a:off x="{left}" y="{top}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>
          <a:prstGeom prst="rect"><a:avLst/></a:prstGeom>"""
    anchor = "t" if part in ("text", "second column") else "ctr"
    return f"""<p:sp>
      <p:nvSpPr>
        <p:cNvPr id="{index + 2}" name="{part.capitalize()}"/>
        <p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr>
        <p:nvPr><p:ph type="{kind}" idx="{index}"/></p:nvPr>
      </p:nvSpPr>
      <p:spPr>{place}</p:spPr>
      <p:txBody>
        <a:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="{anchor}"><a:normAutofit/></a:bodyPr>
        <a:lstStyle>{styles}</a:lstStyle>
        {_prompt(part)}
      </p:txBody>
    </p:sp>"""


def _prompt(part: str) -> str:
    """Describe what an empty placeholder shows. Text has a line in each style, to be restyled."""
    if part == "number":
        return f"<a:p>{_NUMBER_FIELD}</a:p>"
    if part == "footer":
        return "<a:p/>"
    lines = LEVELS if part == "text" else {part: 0}
    return "".join(
        f'<a:p><a:pPr lvl="{level}"/><a:r><a:t>{name.capitalize()}</a:t></a:r></a:p>'
        for name, level in lines.items()
    )


def _canvas(name: str, ground: str | None, shapes: list[str]) -> str:
    """Describe all that a master or a layout shows. With no ground, it has the master's."""
    fill = f'<a:solidFill><a:schemeClr val="{ground}"/></a:solidFill><a:effectLst/>'
    background = f"<p:bg><p:bgPr>{fill}</p:bgPr></p:bg>" if ground else ""
    return f"""<p:cSld {_NAMESPACES} name="{name}">{background}
      <p:spTree>
        <p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>
        {"".join(shapes)}
      </p:spTree>
    </p:cSld>"""


def _replace(root: Any, tag: str, xml: str) -> None:
    old = root.find(f".//{qn(tag)}")
    old.getparent().replace(old, parse_xml(xml))
