"""Reads times as the standard, providers and spreadsheets write them. A time with no zone is in UTC."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import UTC, datetime, timedelta

from closepass.common.constants import SECONDS_PER_DAY
from closepass.common.errors import InputError
from closepass.messages.spelling.values import quoted

_YEARS = range(1957, 2200)
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")

_STANDARD = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:[0-5]\d(?:\.\d+)?Z?", re.ASCII)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)[T_ ]?(\d\d)(\d\d)(\d\d(?:\.\d+)?Z?)", re.ASCII)
_DATE_AND_CLOCK = re.compile(
    r"(?P<date>.{6,32}?)(?:T|,? +(?:AT )?|[_/:-])"
    r"(?P<hour>\d{1,2}):(?P<minute>[0-5]\d)(?::(?P<second>(?:[0-5]\d|60)(?:[.,]\d*)?))? *(?P<half>[AP]M)? *"
    r"(?:Z|\(?UTCG?\)?|GMT)? *(?:(?P<sign>[+-])(?P<zone_hours>[01]\d):?(?P<zone_minutes>[0-5]\d)?)?",
    re.ASCII,
)
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})", re.ASCII)
_DAY_OF_YEAR = re.compile(r"(\d{4})[-/. :](\d{3})", re.ASCII)
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4}|\d\d)\b", re.ASCII)
_WEEKDAY = re.compile(r"^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? +")

# A spreadsheet holds a time as a count of days. Counts are read from 1982 until 2041, after which they
# could be modified Julian dates of this century. Each pattern captures the whole days in two parts, and then
# the decimals.
_DAY_COUNTS = (
    re.compile(r"([345]\d)[,' ]?(\d{3})(?:\.(\d*))?(?:[Ee]0)?", re.ASCII),
    re.compile(r"([345]\d)[.' ]?(\d{3})(?:,(\d*))?", re.ASCII),
    re.compile(r"([345])[.,](\d{4})(\d*)[Ee]\+?0?4", re.ASCII),
)
_DAY_ZERO = datetime(1899, 12, 30, tzinfo=UTC)
_FIRST_MJD_OF_2000 = 51544
_ENOUGH_DECIMALS = 4  # which give the time to within 5 s
_QUARTER_HOURS_PER_DAY = 96


def parse_time(text: str, *, day_first: bool | None = None, exact_day_count: bool | None = None) -> datetime:
    """Return the UTC time that `text` spells, or raise InputError.

    A date such as 01/02/2024 is refused unless `day_first` says how to read it. A spreadsheet's day count
    with few decimals may have been rounded. `exact_day_count` says whether it is exact; by default that is
    judged from the count alone.
    """
    try:
        if _STANDARD.fullmatch(text):
            moment = datetime.fromisoformat(text if text[-1] == "Z" else text + "Z")
        elif count := day_count(text.strip()):
            moment = _time_of_day_count(count, exact_day_count)
        else:
            moment = _parse_other_spelling(" ".join(text.upper().split()), day_first)
        if moment.year not in _YEARS:
            raise ValueError(f"the year is not between {_YEARS[0]} and {_YEARS[-1]}")
    except (ValueError, OverflowError) as error:
        raise InputError(f"{quoted(text)} is not a usable time: {error}") from None
    return moment


def days_come_first(texts: Iterable[str]) -> bool | None:
    """Whether a file's dates such as 01/02/2024 begin with the day.

    Only dates with a number above 12 show this. Returns None if there are none, or if they disagree.
    """
    orders = set()
    for date in filter(None, map(_YEAR_LAST.match, texts)):
        first_is_day, second_is_day = int(date[1]) > 12, int(date[3]) > 12
        if first_is_day != second_is_day:
            orders.add(first_is_day)
    return orders.pop() if len(orders) == 1 else None


def day_count(text: str) -> str | None:
    """Return a spreadsheet's day count in the form `47908.25`, or None if `text` is not one."""
    for pattern in _DAY_COUNTS:
        if (found := pattern.fullmatch(text)) and int(found[1] + found[2]) < _FIRST_MJD_OF_2000:
            return f"{found[1]}{found[2]}.{found[3] or ''}"
    return None


def rounded_day_counts(cells: Iterable[tuple[str, str]]) -> set[str]:
    """Return the day counts of a table that may have been rounded. `cells` are pairs of column and text."""
    columns: dict[str, set[str]] = defaultdict(set)
    for column, text in cells:
        if count := day_count(text):
            columns[column].add(count)
    return {count for counts in columns.values() if not _are_exact(counts) for count in counts}


def _are_exact(counts: Collection[str]) -> bool:
    """Whether the day counts of one column can be trusted to give the time of day.

    A spreadsheet drops trailing zeros, so 06:00 is written as .25 in a column that has lost nothing. The
    column is trusted if any count has enough decimals, or if all fall exactly on a quarter of an hour, which
    rounded counts seldom do. A column of whole numbers holds dates without times.
    """
    if any(len(count.partition(".")[2]) >= _ENOUGH_DECIMALS for count in counts):
        return True
    fractions = [float(count) % 1 for count in counts]
    return any(fractions) and all((part * _QUARTER_HOURS_PER_DAY).is_integer() for part in fractions)


def _time_of_day_count(count: str, is_exact: bool | None) -> datetime:
    if is_exact is None:
        is_exact = _are_exact([count])
    if not is_exact:
        raise ValueError(
            "as a spreadsheet's day count it has too few decimals to give the time of day; "
            "format the column as a date and time, as in 2024-03-09T14:05:00"
        )
    return _DAY_ZERO + timedelta(milliseconds=round(float(count) * SECONDS_PER_DAY * 1000))


def _parse_other_spelling(text: str, day_first: bool | None) -> datetime:
    """Read a time that is not in the standard's form. `text` is in capitals, with single spaces."""
    if compact := _COMPACT.fullmatch(text):
        text = compact.expand(r"\1-\2-\3T\4:\5:\6")
    found = _DATE_AND_CLOCK.fullmatch(_WEEKDAY.sub("", text))
    if not found:
        raise ValueError("write the date and the UTC time of day, as in 2024-03-09T14:05:00")
    hour = int(found["hour"])
    if found["half"] and hour <= 12:
        hour = hour % 12 + (12 if found["half"] == "PM" else 0)
    moment = _date(found["date"], day_first).replace(hour=hour, minute=int(found["minute"]))
    # The seconds are added, and not set, so that a leap second is read as the second after it.
    moment += timedelta(seconds=float((found["second"] or "0").replace(",", ".")))
    offset = timedelta(hours=int(found["zone_hours"] or 0), minutes=int(found["zone_minutes"] or 0))
    return moment + offset if found["sign"] == "-" else moment - offset


def _date(text: str, day_first: bool | None) -> datetime:
    if found := _YEAR_FIRST.fullmatch(text):
        return datetime(int(found[1]), int(found[2]), int(found[3]), tzinfo=UTC)
    if found := _DAY_OF_YEAR.fullmatch(text):
        date = datetime(int(found[1]), 1, 1, tzinfo=UTC) + timedelta(days=int(found[2]) - 1)
        if date.year != int(found[1]):
            raise ValueError(f"{found[1]} has no day {found[2]}")
        return date
    if found := _YEAR_LAST.fullmatch(text):
        return _year_last_date(int(found[1]), int(found[3]), found[4], found[2] == "." or day_first)
    return _named_month_date(text)


def _year_last_date(first: int, second: int, year: str, day_first: bool | None) -> datetime:
    """Read a date such as 17/03/2031, from its first two numbers and its year."""
    if day_first is None:
        if first != second and max(first, second) <= 12:
            raise ValueError("the day or the month could come first; write dates as 2024-03-09")
        day_first = first > 12
    day, month = (first, second) if day_first else (second, first)
    if len(year) == 2:
        raise ValueError(
            "with a year of two digits it can be read in several ways; write dates as 2024-03-09"
        )
    return datetime(int(year), month, day, tzinfo=UTC)


def _named_month_date(text: str) -> datetime:
    """Read a date such as 17 MAR 2031 or MARCH 17, 2031."""
    words = re.findall("[A-Z]{3,}", text)
    numbers = re.findall("[0-9]+", text)
    if len(words) != 1 or words[0][:3] not in _MONTHS or len(numbers) != 2:
        raise ValueError("write the date as 2024-03-09")
    day, year = sorted(numbers, key=len)
    if len(year) != 4:
        raise ValueError("write the year with four digits")
    return datetime(int(year), _MONTHS.index(words[0][:3]) + 1, int(day), tzinfo=UTC)
