"""One file's bytes to updates."""

from closepass.errors import InputError
from closepass.messages.cdm import update_from
from closepass.messages.histories import ANONYMOUS_COLUMNS, DATED_COLUMNS, history_updates
from closepass.messages.kvn import is_kvn, kvn_messages, kvn_record
from closepass.messages.model import Rejection, Update
from closepass.messages.tables import find_tables
from closepass.messages.text import decode


def read_bytes(name: str, data: bytes, *, quiet: bool = False) -> tuple[list[Update], list[Rejection]]:
    try:
        text = decode(data)
        if is_kvn(text):
            return [update_from(kvn_record(*message), name) for message in kvn_messages(text)], []
        for table in find_tables(
            text, lambda found: DATED_COLUMNS <= set(found) or ANONYMOUS_COLUMNS <= set(found)
        ):
            read = list(history_updates(table, name))
            return [each for each in read if isinstance(each, Update)], [
                Rejection(name, str(each)) for each in read if isinstance(each, InputError)
            ]
        return [], [] if quiet else [Rejection(name, "it is in no format that Closepass reads")]
    except InputError as error:
        return [], [Rejection(name, str(error))]
