"""Which part comes off which aircraft: today, and if the squadron waits for what is on order."""

from dataclasses import dataclass

from cannibal_core.readiness import ON_ORDER
from cannibal_core.readiness.holes import MAX_PLAN_AIRCRAFT
from templates.layout.brief import Brief
from templates.layout.draft import Draft
from templates.layout.fields import LAST_DAY, Input, Rule, whole
from templates.layout.look import ANY, COUNT, ONE, STRONG, WORDS
from templates.layout.one_page import Panel
from templates.layout.results import Block, Call, Report, add_report, add_table, counting, fill_column
from templates.layout.words import OK, counted, day, first_of, number, sentence, when
from templates.squadron.drivers import part_in_words
from templates.squadron.lists import HAS_HOLES
from udfs.ordinary.recipe import quoted_text
from udfs.reading.tables.deliveries import FIRST_DATE, FIRST_SERIAL

WANTED = Input(
    "Aircraft to return",
    "aircraft_wanted",
    0,
    "0 for as many as can be",
    "Your choice. The sheet Options gives the work that each number takes.",
    whole(0, MAX_PLAN_AIRCRAFT),
)
BY = Input(
    "Or wait for deliveries until",
    "deliveries_by",
    3,
    "a date, or days from now",
    "Days count from the Date above. Where Holes has its deliveries in days, type days. Blank for no "
    "waiting.",
    Rule("decimal", "0", LAST_DAY, "a date, or a number of days"),
    f"[>{FIRST_SERIAL}]d mmm;General",
)
_FILTERED = when("holes_filtered>0", '", with some holes left out"')
_TAILS_A_LINE = 6
_BRIEFED_OPTIONS, _BRIEFED_MOVES = 6, 9
_WAITS = 'AND(deliveries_by<>"",deliveries_by<>0)'
_HOW_LONG = first_of(
    (f"deliveries_by<{FIRST_DATE}", counted("deliveries_by", "day", "days")),
    (f"N(deliveries_by)>{FIRST_SERIAL}", f'"until "&{day("deliveries_by")}'),
    otherwise='"until "&deliveries_by',
)


@dataclass(frozen=True)
class _Course:
    """One way to go, with a sheet of its moves. ``by`` and ``when`` are formulas of its last day."""

    sheet: str
    title: str
    condition: str
    by: str
    when: str
    summary: str

    @property
    def name(self) -> str:
        return self.sheet.lower()

    @property
    def heading(self) -> str:
        return f'=IF({self.condition},"Moves "&{self.when}&{_FILTERED},{quoted_text(self.title)})'

    def call(self, function: str, *returned: str) -> str:
        return f"{function}({','.join(['holes_list', *returned, 'status_list', self.by, 'board_settings'])})"


_TODAY = _Course(
    "Moves",
    "Moves today",
    HAS_HOLES,
    "0",
    '"today"',
    "Return {returned} aircraft with {moves}, in {hours} hours of work.",
)
_WAITING = _Course(
    "Waiting",
    "Moves if we wait",
    f"AND({HAS_HOLES},{_WAITS})",
    "deliveries_by",
    f'"if we wait "&{_HOW_LONG}',
    "Return {returned} aircraft: {deliveries}, and {moves} in {hours} hours.",
)
WARNINGS = Call(_WAITING.call("CANN_WARNINGS"), HAS_HOLES, needs="board_read")
ASSUMED = when(
    "moves_planned",
    '"The moves assume that an aircraft has every part that it is not listed as lacking"&'
    + when("waiting_planned", '", that deliveries come when due, and that no new hole opens meanwhile"')
    + '&"."',
)


def add_moves(draft: Draft, brief: Brief, room: int) -> list[str]:
    """Defines ``moves_sentence`` and ``waiting_sentence``. Returns the cautions."""
    as_text = 'AND(ISTEXT(aircraft_wanted),aircraft_wanted<>"")'
    draft.check(
        WANTED.label, first_of((as_text, quoted_text(f'Type "{WANTED.label}" on Brief as a number.')))
    )
    today, waiting = _add_options(draft, min(room, MAX_PLAN_AIRCRAFT))
    _show_options(brief.right, today, waiting)
    cautions = []
    for course, options, panel in ((_TODAY, today, brief.below_left), (_WAITING, waiting, brief.below_right)):
        moves = _add_plan(draft, course, options, room)
        _show_moves(panel, course, moves)
        cautions += [when(course.condition, text) for text in _cautions(course, options, moves)]
    return cautions


def _add_options(draft: Draft, room: int) -> tuple[Block, Block]:
    """Today's, and those with waiting. Waiting returns at least as many, so its rows hold both."""
    today_call = Call(_TODAY.call("CANN_OPTIONS"), HAS_HOLES, needs="board_read")
    today = add_table(draft, "Today's options", today_call, today_call.columns, room)
    report = Report(
        "Options",
        "The work of returning each number of aircraft",
        "Today by cannibalizing alone, and with the deliveries that Brief waits for.",
        Call(_WAITING.call("CANN_OPTIONS"), _WAITING.condition, needs="board_read"),
        {"To return": ANY, "Hours today": ONE, "Aircraft today": WORDS, "Hours": ONE, "Aircraft": WORDS},
        room,
    )
    waiting = add_report(draft, report, [12, 13, 58, 16, 58])
    for header in ("Hours", "Aircraft"):
        fill_column(waiting, f"{header} today", today.column(header))
        waiting.relabel(header, f"{header} if we wait")
    for header in ("Aircraft today", "Aircraft"):
        waiting.wrap(header, first_row=_TAILS_A_LINE + 1)
    either = f'IF({waiting.column("Aircraft")}&{today.column("Aircraft")}="","",{counting(1, room + 1)})'
    fill_column(waiting, "To return", either)
    return today, waiting


def _show_options(panel: Panel, today: Block, waiting: Block) -> None:
    panel.heading("Hours of work to return", None, "Today", "If we wait")
    for row in range(1, _BRIEFED_OPTIONS + 1):
        now, later = today.cell("Hours", row), waiting.cell("Hours", row)
        label = when(f"COUNT({now},{later})>0", f'"{row} aircraft"')
        cannot = f'IF(AND({now}="",{later}<>""),"cannot",{now})'
        panel.spanning(f"={label}", [f"={cannot}", f"={later}"], [ONE, ONE])
    most = [
        f"={when(f'{course.name}_planned', options.count('Hours'))}"
        for course, options in ((_TODAY, today), (_WAITING, waiting))
    ]
    panel.spanning("Aircraft returned, at most", most, [COUNT, COUNT])


def _add_plan(draft: Draft, course: _Course, options: Block, room: int) -> Block:
    """The sheet to print. A sentence that sums the plan up takes the place of its note."""
    returned, most = f"{course.name}_returned", options.count("Hours")
    as_wanted = f"IF(N(aircraft_wanted)=0,{most},MIN(aircraft_wanted,{most}))"
    draft.name_values(f"The aircraft for {course.sheet}", **{returned: as_wanted})
    call = Call(
        course.call("CANN_PLAN", returned),
        course.condition,
        needs="board_read",
        more_columns=("Description",),
    )
    styles = {
        "Part": WORDS,
        "From": WORDS,
        "To": WORDS,
        "Quantity": COUNT,
        "Hours": ONE,
        "Description": WORDS,
    }
    moves = add_report(
        draft,
        Report(course.sheet, course.heading, "", call, styles, room, "Return fewer aircraft.", whole=True),
        [22, 12, 12, 10, 8, 30],
    )
    deliveries = f"SUMPRODUCT(--({moves.column('From')}={quoted_text(ON_ORDER)}))"
    summed_up = sentence(
        course.summary,
        returned=returned,
        moves=counted(f"{moves.count('Quantity')}-{deliveries}", "move", "moves"),
        deliveries=counted(deliveries, "delivery", "deliveries"),
        hours=number(f"SUM({moves.column('Hours')})", 1),
    )
    planned = f"AND({course.condition},board_read,{moves.check}={OK})"
    draft.name_values(f"Whether {course.sheet} has a plan", **{f"{course.name}_planned": planned})
    words = first_of(
        (f"NOT({HAS_HOLES})", '"No holes of your own are given."'),
        (f"NOT({course.condition})", '"No wait for deliveries is asked for."'),
        (f"NOT({course.name}_planned)", '"There is no plan."'),
        (moves.is_empty, '"There is no move to make."'),
        otherwise=summed_up,
    )
    moves.page.name_cell(f"{course.name}_sentence", moves.page.put(2, 1, f"={words}", font=STRONG))
    return moves


def _show_moves(panel: Panel, course: _Course, moves: Block) -> None:
    short = f'=IF({course.condition},"Waiting "&{_HOW_LONG},{quoted_text(course.title)})'
    panel.heading(short if course is _WAITING else course.title, "From", "To", "Hours", words=3)
    panel.spanning(f"={course.name}_sentence", [], [])
    for row in range(1, _BRIEFED_MOVES + 1):
        units = moves.cell("Quantity", row)
        part = f'IF(N({units})>1,{units}&" x ","")&{part_in_words(moves, row)}'
        cells = [part, *(moves.cell(header, row) for header in ("From", "To", "Hours"))]
        panel.record([f"={cell}" for cell in cells], [WORDS, WORDS, WORDS, ONE])


def _cautions(course: _Course, options: Block, moves: Block) -> list[str]:
    words = {"when": course.when, "most": options.count("Hours"), "rows": moves.count("Quantity")}
    after_last = f"INDEX({options.column('Aircraft')},{words['most']}+1)"  # Why the options stop short.
    texts = {
        f'{after_last}<>""': "Over {most} aircraft might be returned {when}: the search ran out of time.",
        f"AND({course.name}_planned,N(aircraft_wanted)>{words['most']})": (
            "Of the {aircraft_wanted} aircraft wanted, {most} can be returned {when}."
        ),
        f"{words['rows']}>{_BRIEFED_MOVES}": (
            f"The brief has only {_BRIEFED_MOVES} of the {{rows}} lines {{when}}. "
            f"Work from the sheet {course.sheet}."
        ),
    }
    return [when(condition, sentence(text, **words)) for condition, text in texts.items()]
