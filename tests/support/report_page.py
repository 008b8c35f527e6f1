"""A report, as its reader sees it."""

import base64
from html.parser import HTMLParser


class Page(HTMLParser):
    """The tags used, the pictures, and each part's text and table rows."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text, self.rows, self._part = set(), [], {}, {}, ""
        # By the heading over them, the tables as pairs of caption and rows.
        self.tables, self._heading = {}, ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.add(tag)
        self.addresses += [attributes[key] for key in ("src", "href") if key in attributes]
        self._part = attributes.get("id", self._part)
        if tag == "table":
            self.tables.setdefault(self._heading, []).append(["", []])
        if tag == "tr":
            self.rows.setdefault(self._part, []).append([])
            self.tables[self._heading][-1][1].append(self.rows[self._part][-1])
        if tag in ("td", "th"):
            self.rows[self._part][-1].append("")

    def handle_data(self, text):
        self.text[self._part] = self.text.get(self._part, "") + text
        if self.lasttag in ("h2", "h3") and text.strip():
            self._heading = text
        if self.lasttag == "caption":
            self.tables[self._heading][-1][0] = text
        if self.lasttag in ("td", "th") and text.strip():
            self.rows[self._part][-1][-1] += text

    @property
    def pictures(self):
        return [base64.b64decode(item.split(",")[1]).decode() for item in self.addresses if item[0] != "#"]

    def table(self, heading, caption):
        """Its rows, by the names of their columns."""
        ((names, *rows),) = (rows for said, rows in self.tables[heading] if said.startswith(caption))
        return [dict(zip(names, row)) for row in rows]
