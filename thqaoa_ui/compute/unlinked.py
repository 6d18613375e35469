"""What is too big for a link stays in memory, so that a reload finds it by its digest."""

from thqaoa_ui.compute.memo import Memo
from thqaoa_ui.model.links import TOO_BIG, source_text
from thqaoa_ui.model.sources import Source, count_terms

_BYTES_A_TERM = 150
_sources: Memo[Source] = Memo(64, 100 * 2**20)
find = _sources.get


def keep(source: Source) -> str:
    """The text that stands for it in a link."""
    if (text := source_text(source)).startswith(TOO_BIG):
        _sources.put(text, source, _BYTES_A_TERM * count_terms(source))
    return text
