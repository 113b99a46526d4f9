"""The steps from a workbook to its shared copy."""

from collections.abc import Sequence
from dataclasses import dataclass

from cannibal_core import InputError
from cannibal_hosts.files.xlsx.areas import Area
from cannibal_hosts.files.xlsx.book import Book
from cannibal_hosts.files.xlsx.results import Where, label
from cannibal_hosts.files.xlsx.version import built_by
from cannibal_hosts.formulas.calls import our_calls
from cannibal_hosts.formulas.names import Names
from cannibal_hosts.formulas.references import cells_of
from cannibal_hosts.mailing.hidden import hidden_data
from cannibal_hosts.mailing.inputs import clear_invitation
from cannibal_hosts.mailing.opening import forget_folder, open_at_the_start
from cannibal_hosts.share import about, blocks, settings
from cannibal_hosts.share.calls import operand_texts
from cannibal_hosts.share.charts import skip_padding
from cannibal_hosts.share.closing import close_inputs
from cannibal_hosts.share.drop_downs import add_drop_down
from cannibal_hosts.share.installing import install, mend_tables
from cannibal_hosts.share.masking import Readers
from cannibal_hosts.share.plain_file import make_plain, refuse_macro_sheets
from cannibal_hosts.share.rewriting import Rewriter, Rewritten
from cannibal_hosts.share.sites import Site, blaming, cell_site, find_sites
from cannibal_hosts.share.styles import Styles
from cannibal_hosts.share.survey import Answers, Survey
from cannibal_hosts.share.values import store_values
from cannibal_hosts.share.varying import Changes, Varied, Wanted, combinations, find_varied
from cannibal_hosts.share.waking import pass_edits_on
from cannibal_hosts.share.workings import Workings
from cannibal_hosts.storing import store_results

_DOUBTFUL = (
    "reads a formula that cannot be calculated here. If a varied cell changes it, its answers will show #N/A."
)
_NO_MACROS = "The workbook's macros were left out."
_UNSEEN = "is varied, but is on a hidden sheet, where the reader will not find its drop-down list."
_UNREAD = "is varied, but no formula reads it. Is it the right cell?"


@dataclass(frozen=True)
class SharedCopy:
    """What ``share`` made."""

    #: The bytes of the .xlsx file.
    data: bytes
    #: How many formulas that called our functions follow any edit, and how many have stored answers.
    live: int
    stored: int
    #: How many sets of inputs those are stored for.
    combinations: int
    #: A line for each cell that shows an error, now or for some of the varied values.
    errors: list[str]
    #: What else the sender should know before mailing it.
    warnings: list[str]


def share(data: bytes, vary: Wanted | None = None) -> SharedCopy:
    """Make a copy of a workbook that calculates with no add-in and no macros, as ``cannibal share`` does.

    ``data`` is the bytes of an .xlsx or .xlsm file. ``vary`` has the values to store answers for, by a cell's
    defined name or a reference such as ``Start!B16``. Each is a number, a date, a flag, or text as the
    command takes it, such as "90%".

    Raises ``cannibal_core.CannibalError``, with the cause and the remedy, for what cannot be shared.
    """
    if not isinstance(data, bytes | bytearray):
        raise InputError("share takes a workbook's bytes. Give it Path(name).read_bytes().")
    book = Book(data)
    refuse_macro_sheets(book)
    if settings.pass_probe(book):
        book = Book(data := book.package.to_bytes(compress=False))
    varied = find_varied(book, vary or {})
    names, sites, survey = _surveyed(data, book, combinations(varied))
    if book.sheet_named(about.SHEET) and (varied or any(our_calls(site.expression) for site in sites)):
        raise InputError("It is a shared copy already. Share the original workbook.")
    book = names.book
    styles = Styles(book)
    workings = Workings(book, styles.heading)
    areas = blocks.find_blocks(book, sites, survey)
    readers = Readers(names, areas)
    in_vain = [f"{cell.name} {_UNREAD}" for cell in varied if not readers.may_read(cell.where)]
    in_vain += [f"{cell.name} {_UNSEEN}" for cell in varied if cell.where[0] in book.hidden_sheets]
    rewriter, rewritten = _rewrite(names, sites, areas, survey, workings)
    missing = {site.where: new.missing for site, new in rewritten if site.formula and new.missing}
    # A workbook that shows the copy's state in a cell has its own way with a missing answer.
    unguarded = [] if about.shows_state(book) else readers.guard(missing)
    calling = [new for site, new in rewritten if our_calls(site.expression)]

    for cell in varied:
        add_drop_down(book, workings, styles, cell)
    if calling:
        stored = {site.label: new.missing for site, new in rewritten if new.missing}
        about.add_about(book, styles, varied, stored, rewriter.store.watches)
        settings.calculate_on_every_edit(book)
    if workings.are_used:
        workings.attach()
        settings.lock_sheets(book)

    copy = Book(book.package.to_bytes(compress=False))
    had_macros = make_plain(copy)
    hidden = hidden_data(copy, but=(workings.formulas.name, workings.values.name))
    differences = store_values(copy, sites, survey.present)
    workings.finish(copy)
    warnings = [_NO_MACROS] if had_macros else []
    warnings += [*hidden, *survey.unanswered.values(), *in_vain, *unguarded]
    warnings += _doubts(survey, rewriter) + differences
    live = sum(new.is_live for new in calling)
    errors = [*survey.present.errors(), *survey.errors.values()]
    counts = live, len(calling) - live, len(survey.combinations)
    return SharedCopy(_for_its_reader(copy, rewritten, varied), *counts, errors, warnings)


def _rewrite(
    names: Names, sites: Sequence[Site], areas: dict[Where, Area], survey: Survey, workings: Workings
) -> tuple[Rewriter, list[tuple[Site, Rewritten]]]:
    """Replace our calls in the workbook. Every formula is worked out before any is changed."""
    book = names.book
    store_results(book, survey.present)
    rewriter, rewritten = Rewriter(workings, survey, sites, areas), []
    for site in sites:
        with blaming(site.label):
            rewritten.append((site, rewriter.rewrite(site)))
    mend_tables(names, {site.where: new for site, new in rewritten if site.formula})
    for site, new in rewritten:
        install(site, new, areas.get(site.where))
    skip_padding(names, workings, {where: area for where, area in areas.items() if rewriter.is_padded(where)})
    return rewriter, rewritten


def _for_its_reader(
    calculated: Book, rewritten: Sequence[tuple[Site, Rewritten]], varied: Sequence[Varied]
) -> bytes:
    copy = Book(calculated.package.to_bytes(compress=False))
    in_cells = {site.where: new for site, new in rewritten if site.formula and our_calls(site.expression)}
    live = {where for where, new in in_cells.items() if new.is_live}
    flags = (cells_of(new.missing) for new in in_cells.values())
    if missing := {(cells.sheets, cells.area()[:2]) for cells in flags if cells}:
        close_inputs(copy, missing, live, in_cells.keys() - live, [cell.where for cell in varied])
        if built_by(copy) and not about.is_made_for_sharing(copy):
            clear_invitation(copy)
    open_at_the_start(copy)
    forget_folder(copy)
    return pass_edits_on(copy.package.to_bytes())


def _doubts(survey: Survey, rewriter: Rewriter) -> list[str]:
    lines = [f"{label(where)}: {text}" for where, text in survey.cut.items()]
    if len(survey.combinations) > 1:
        lines += [f"{text} {_DOUBTFUL}" for text in rewriter.store.watches if text in survey.doubtful]
    return lines


def _surveyed(data: bytes, book: Book, changes: Sequence[Changes]) -> tuple[Names, list[Site], Survey]:
    """A block that is too rigid for its table is freed, and that changes what the other formulas read."""
    answers = Answers()
    while True:
        names = Names(book)
        sites = find_sites(names)
        survey = Survey(data, _arguments(sites), changes, answers)
        rigid = blocks.too_rigid(sites, survey)
        if not rigid:
            return names, sites + _other_growing(names, sites, survey), survey
        book = Book(data := blocks.let_spill(data, rigid))


def _arguments(sites: Sequence[Site]) -> list[str]:
    texts: list[str] = []
    for site in sites:
        with blaming(site.label):
            texts += operand_texts(site.expression, site.scope)
    return texts


def _other_growing(names: Names, sites: Sequence[Site], survey: Survey) -> list[Site]:
    """Formulas without our functions whose size follows the varied cells. They need a block too."""
    known = {site.where for site in sites if site.formula}
    return [
        cell_site(names, sheet, formula)
        for sheet in names.book.sheets.values()
        for formula in sheet.formulas
        if (where := (sheet.name, formula.place)) not in known and len(survey.areas.get(where, ())) > 1
    ]
