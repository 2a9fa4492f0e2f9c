"""Prints dates.txt: programs on seeded dates, with what Python's datetime and zoneinfo give."""

import calendar
import random
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

ZONES = ["Europe/Paris", "America/New_York", "Asia/Kathmandu", "Australia/Lord_Howe", "America/St_Johns"]


def plus_months(start: date, months: int) -> date:
    year, month = divmod(start.year * 12 + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))


def main() -> None:
    random.seed(1)
    for _ in range(40):
        first = date.fromordinal(random.randrange(20_000, 3_600_000))
        days, months = random.randrange(400), random.randrange(-500, 500)
        last = first + timedelta(days)
        workdays = sum((first + timedelta(day)).weekday() < 5 for day in range(days + 1))
        print(f"{first} WEEKDAY {first} WEEK {first} {last} WORKDAYS ⇒ {first:%A} {first.isocalendar().week} {workdays}")
        print(f"{last} {first} - {first} {days}_d + ⇒ {days}_d {last}")
        end = plus_months(first.replace(month=1, day=31), random.randrange(12))
        print(f"{end} {months}_mo + ⇒ {plus_months(end, months)}")
        zone, seconds = random.choice(ZONES), random.randrange(600_000_000, 1_700_000_000)
        instant = datetime.fromtimestamp(seconds, ZoneInfo(zone))
        later = instant + timedelta(days)
        print(f'{seconds} FROMUNIX "{zone}" CONVERT : {days}_d + UNIXTIME ⇒ {instant.isoformat()}[{zone}] {later.timestamp():.0f}')


if __name__ == "__main__":
    main()
