"""The table that an unknown file most likely holds, and the header for each of its columns."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from salmonrun.core.spelling import closest, plain, words
from salmonrun.inputs.declaration import Column, Table, declared_tables
from salmonrun.inputs.drafting.profile import Profile
from salmonrun.inputs.header_checks import CUSTOMARY_HEADERS
from salmonrun.inputs.mapping.across_headers import AcrossHeaders, find_across
from salmonrun.inputs.wide import pair_loci
from salmonrun.settings.mapping import Across, TableMapping

_ID = r" ?(?:id|no|num|number|code)"
# What agencies' exports call a column, as words in lower case. Earlier forms are surer.
_HEADERS = {
    "population": (r"(?:river|stream|creek|watershed)(?: name)?",),
    "year": (r"(?:(?:run|brood|spawn\w*|return|survey) ?)?(?:year|yr)|season",),
    "week": (r"(?:\w+ )?(?:week|wk)(?: no)?",),
    "reach": (r"(?:\w+ )?(?:reach|section|riffle|segment)(?: name| id| no| code)?", "location"),
    "count": (
        r"(?:new |total )?(?:redds?|nests|fish|carcasses|chops)(?: count)?|\w+ count|unmarked",
    ),
    "redd_id": (rf"(?:redd|nest|flag){_ID}|redd|flag",),
    "tag_id": (rf"(?:(?:disc|disk|jaw|floy) ?)?tag(?:{_ID}| on| applied)?",),
    "period_id": (rf"(?:trap )?(?:visit|period|check|set|event)(?:{_ID})?", rf"sample{_ID}"),
    "trial_id": (rf"(?:release|trial)(?:{_ID})?",),
    "sample_id": (rf"(?:sample|fish|vial|genetic|individual){_ID}|indiv|silly source", "id|key"),
    "started_at": (r"(?:\w+ )?(?:start|set|begin|deploy)\w*(?: \w+)*",),
    "ended_at": (r"(?:\w+ )?(?:end|pull|stop|check|visit)\w*(?: \w+)*",),
    "released_on": (r"release\w*(?: \w+)*",),
    "released": (r"(?:n|no|num|number|total) ?(?:released|marked)|marked|marks",),
    "recaptured": (r"(?:(?:n|no|num|number|total) ?)?recap\w*",),
    "redds": (r"(?:total |annual )*redds?(?: count| total)?",),
    "caught": (r"(?:total )?catch|n|count|unmarked",),
    "captured": (r"(?:total )?carcasses|total|count",),
    "visible_redds": (r"(?:total )?redds?(?: count)?|count",),
    "fish_passed": (r"(?:fish|adults|chinook)(?: count)?|passed|passage|count|n|up|upstream",),
    "trap": (r"(?:sub site|trap)(?: name| id| no| position)?",),
    "origin": (r"(?:fish |rearing )?origin",),
    "role": (r"(?:life ?)?stage",),
    "is_used": (r"(?:include|use)(?: \w+)?",),
    "is_ad_clipped": (r"ad(?:ipose)?(?: fin)? ?clip\w*(?: status)?",),
    "is_chopped": (r"chop(?:ped)?",),
    "spawn_status": (r"spawn(?:ed|ing)?(?: status| condition)?",),
    "fork_length_mm": (r"(?:fork ?len\w*|fl)(?: mm| cm| in)?",),
}
# Words in a file's name or its headers that point to a table.
_TOPICS = {
    "redds": "redd|nest",
    "redd_seasons": "summary|annual",
    "aerial_redd_counts": "aerial|flight",
    "barrier_counts": "weir|ladder|barrier|passage|fishway",
    "carcasses": "carcass|chop|spawn",
    "carcass_recoveries": "recover|resight",
    "trap_periods": r"visit|rpm|revolution|effort|\btrap$",
    "trap_catches": "catch|species|common name",
    "trap_trials": "release|efficiency|trial",
    "genetic_samples": "geno|genetic|tissue|dna",
}
_FILLED_IN = ("population", "year")  # which a constant or a date can give


class Guess(NamedTuple):
    table: Table
    columns: dict[str, Profile]
    across: AcrossHeaders | None
    is_wide: bool  # with two columns for each locus
    score: float
    needs: Profile | None = None  # a column that tells its rows from those of another table

    @property
    def missing(self) -> list[Column]:
        given = {*self.columns, *(("locus",) if self.is_wide else ())}
        given |= {self.across.column.name, self.across.values.name} if self.across else set()
        return [c for c in self.table.columns if c.required and c.name not in given]


def guesses(file: str, profiles: Sequence[Profile]) -> list[Guess]:
    """The tables that the file could hold, the likeliest first."""
    found = (guess_as(table, file, profiles) for table in declared_tables().values())
    return sorted((guess for guess in found if guess.score >= 2), key=lambda guess: -guess.score)


def recoveries_beside(guess: Guess, profiles: Sequence[Profile]) -> Guess | None:
    """A sheet of carcasses may have a second column of tags, for those that were seen again."""
    seen = (
        p for p in profiles if "tag" in p.name and re.search("seen|recov|recap|resight", p.name)
    )
    if guess.table.name != "carcasses" or not (tags := next(seen, None)):
        return None
    table = declared_tables()["carcass_recoveries"]
    columns = {name: p for name, p in guess.columns.items() if name in table.names}
    return Guess(table, columns | {"tag_id": tags}, None, False, guess.score, tags)


def guess_as(table: Table, file: str, profiles: Sequence[Profile]) -> Guess:
    fits = [
        (-sureness, place, index)
        for place, column in enumerate(table.columns)
        for index, profile in enumerate(profiles)
        if (sureness := _sureness(column, profile))
    ]
    columns: dict[str, Profile] = {}
    taken, score = set(), 0.0
    for negative, place, index in sorted(fits):
        name = table.columns[place].name
        if name not in columns and index not in taken:
            columns[name] = profiles[index]
            taken.add(index)
            score -= negative * (0.25 if name in _FILLED_IN else 1)
    free = {i: profile.header for i, profile in enumerate(profiles) if i not in taken}
    across = None
    if table.counted_by and table.counted_by not in columns:
        across = find_across(table, TableMapping(across=Across()), free, columns)
        across = across if across and len(across.labels) > 1 else None
        columns = {n: p for n, p in columns.items() if not across or n != table.counted}
    is_wide = table.name == "genotypes" and len(pair_loci(list(free.values()))[0]) > 4
    guess = Guess(table, columns, across, is_wide, 0)
    score += 2 * bool(across) + 9 * is_wide + sum(_topic_scores(table, file, profiles))
    score -= 1.5 * sum(column.name not in _FILLED_IN for column in guess.missing)
    return guess._replace(score=score)


def _sureness(column: Column, profile: Profile) -> float:
    """From 0, where the header cannot be the column, to 1, where it has its name."""
    if plain(profile.header) in map(plain, (column.name, *column.aliases)):
        return 1.0
    forms = enumerate(_HEADERS.get(column.name, ()))
    if (
        rank := next((i for i, form in forms if re.fullmatch(form, profile.name)), None)
    ) is not None:
        sureness = 0.9 - 0.3 * rank
    elif plain(profile.header) in map(plain, CUSTOMARY_HEADERS.get(column.name, ())):
        sureness = 0.8
    elif column.data_type in ("date", "timestamp"):
        sureness = 0.6 if column.required else 0.4
    elif "_" in column.name and plain(column.name).startswith(plain(profile.header)[:5]):
        sureness = 0.5 * bool(closest(profile.header, [column.name]))
    else:
        return 0.0
    return sureness * profile.could_be(column)


def _topic_scores(table: Table, file: str, profiles: Sequence[Profile]) -> Iterator[float]:
    name = " ".join(words(re.sub(r"\.\w+(?=/|$)", "", file)))
    if plain(table.name) in plain(name):
        yield 1.5
    if topic := _TOPICS.get(table.name):
        yield 1.5 * bool(re.search(topic, name))
        yield 0.75 * any(re.search(topic, profile.name) for profile in profiles)
