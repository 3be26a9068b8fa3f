"""`python -m closepass.flags > docs/flags.md` writes the manual's page of flags."""

from closepass.flags import TABLES

_INTRODUCTION = """# Flags

A flag is a stable code, with a sentence for the analyst. Each is of one kind:

- A **note** is worth knowing.
- A **warning** could change the decision. Where it cannot, it is only a note: a second Pc with a better
  colour, the typical realism profile, or an assumed radius on which nothing hangs.
- One that **forbids** stops the result that carries it from reassuring. On an update, it turns a green
  into `unknown`, and no analysis of that event calls it safe.
  Where the highest Pc behind the doubt is known and is green, it is only a note.
"""


def page() -> str:
    """Return the manual's page in Markdown, with a table of codes for each subject."""
    lines = [_INTRODUCTION]
    for table in TABLES:
        rows = (f"| `{entry.code}` | {entry.kind} | {entry.meaning} |" for entry in table.ENTRIES)
        lines += [f"## {table.TITLE}", "", "| Code | Kind | Meaning |", "|---|---|---|", *rows, ""]
    return "\n".join(lines)


if __name__ == "__main__":
    print(page(), end="")
