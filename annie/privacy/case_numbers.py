"""Finding case numbers in what people have typed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

_WORD = re.compile(r"[^\W_]+")
_ERASED = "[erased]"


class Numbers:
    """Finds case numbers in text. An index by first word keeps that fast for thousands."""

    def __init__(self, numbers: Iterable[str]) -> None:
        self._by_word: dict[str, list[str]] = defaultdict(list)
        for number in sorted(numbers, key=len, reverse=True):
            if word := _WORD.search(number):
                self._by_word[word[0].casefold()].append(number)

    def named_in(self, text: str, *, loosely: bool = False) -> bool:
        """`loosely` also takes a bare short number, for text that nobody would miss."""
        return any(pattern.search(text) for pattern in self._patterns(text, loosely))

    def removed_from(self, text: str) -> str:
        for pattern in list(self._patterns(text, loosely=False)):
            text = pattern.sub(_ERASED, text)
        return text

    def _patterns(self, text: str, loosely: bool) -> Iterator[re.Pattern[str]]:
        for word in dict.fromkeys(_WORD.findall(text.casefold())):
            for number in self._by_word.get(word, ()):
                # "3 children" and "in 2026" do not name case 3 or case 2026.
                common = len(number) < 3 or re.fullmatch(r"[1-9]\d{2,3}", number)
                lead = r"(?:\bcases? |#)" if common and not loosely else r"(?<![^\W_])"
                yield re.compile(rf"{lead}{re.escape(number)}(?![^\W_])", re.IGNORECASE)
