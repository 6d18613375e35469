"""Problems that a page has offered for quick questions, which skip Streamlit's slow reruns."""

import hashlib
import secrets

from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.compute.memo import Memo
from thqaoa_ui.model.view import DEFAULTS

# Only a page can name a problem, so the route takes on no work that a page would refuse.
_SECRET = secrets.token_bytes(16)
_offered: Memo[Posed] = Memo(256, 200 * 2**20)


def offer(current: Posed) -> str:
    """The ticket that the browser sends with its questions about this view."""
    view = current.view
    facts = repr((current.key, hash(view.source), [view[name] for name in DEFAULTS]))
    ticket = hashlib.blake2b(facts.encode(), key=_SECRET, digest_size=16).hexdigest()
    _offered.put(ticket, current, 8 * current.spectrum.values.nbytes)
    return ticket


def offered(ticket: str) -> Posed | None:
    return _offered.get(ticket)
