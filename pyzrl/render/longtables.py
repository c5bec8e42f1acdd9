"""A LaTeX table that breaks across pages, and across the columns of a two-column document.

The package longtable refuses two columns. There its environment is replaced, for the one table, by TeX's own alignment,
which breaks between any two rows but does not repeat the head. So a document needs no further package.
"""

from collections.abc import Iterable, Iterator, Sequence

__all__ = ["IF_TWO_COLUMNS", "Column", "longtable", "natural", "paragraphs"]

#: The second test is for multicol, and for classes that make their own columns.
IF_TWO_COLUMNS = r"\ifnum0\csname if@twocolumn\endcsname1\fi\ifdim\columnwidth<\textwidth1\fi>0"

Column = tuple[str, str]  # as longtable takes it, and as \halign does


def natural(kind: str) -> Column:
    """A column as wide as its entries: `l`, `c`, or `r|`."""
    before, after = {"l": ("", r"\hfil"), "c": (r"\hfil", r"\hfil"), "r|": (r"\hfil", r"\kern\tabcolsep\vrule")}[kind]
    return kind, rf"{before}\strut##\unskip{after}"


def paragraphs(of_page: float, of_column: float) -> Column:
    """A column of paragraphs, with its share of the width of a page, and of the width of one of two columns."""
    box = rf"\vtop{{\hsize={of_column:.2f}\linewidth\linewidth\hsize\raggedright\noindent\strut##\unskip\strut\par}}"
    return rf"p{{{of_page:.2f}\textwidth}}", box


def longtable(
    columns: Sequence[Column], head: str, rows: Iterable[str], *, caption: str = "", closed: bool = True
) -> Iterator[str]:
    """The head and the rows have their own line ends. A closed table has a rule above and below."""
    rule = r"\hline" if closed else ""
    head = rf"{rule} {head} \hline".lstrip()
    title = rf"\noindent\tablename~\thetable: {caption}\par\nobreak\smallskip" if caption else ""
    template = r"\tabskip=\tabcolsep&".join(column for _, column in columns)
    yield rf"\begingroup{IF_TWO_COLUMNS} % in two columns, where the package does not work"
    yield rf"\def\longtable#1\endfoot{{\par\bigskip\refstepcounter{{table}}{title}"
    yield rf"\let\\\cr\let\tabularnewline\cr\lineskip=0pt plus1pt\tabskip=0pt\halign\bgroup{template}\tabskip=0pt\cr"
    yield rf"{head}\noalign{{\nobreak}}}}\def\endlongtable{{\crcr{rule}\egroup\bigskip}}\fi"
    kinds = "".join(kind for kind, _ in columns)
    yield rf"\begin{{longtable}}{{@{{}}{kinds}@{{}}}}" if caption else rf"\begin{{longtable}}{{{kinds}}}"
    if caption:
        yield from (rf"\caption{{{caption}}}\\", head, r"\endfirsthead")
    yield from (rf"{head}\endhead", rf"{rule}\endfoot")
    yield from rows
    yield r"\end{longtable}\endgroup"
