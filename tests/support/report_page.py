"""A report, as its reader sees it."""

import base64
from html.parser import HTMLParser


class Page(HTMLParser):
    """The tags used, the pictures, and each part's text and table rows."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.text, self.rows, self._part = set(), [], {}, {}, ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.add(tag)
        self.addresses += [attributes[key] for key in ("src", "href") if key in attributes]
        self._part = attributes.get("id", self._part)
        if tag == "tr":
            self.rows.setdefault(self._part, []).append([])
        if tag in ("td", "th"):
            self.rows[self._part][-1].append("")

    def handle_data(self, text):
        self.text[self._part] = self.text.get(self._part, "") + text
        if self.lasttag in ("td", "th") and text.strip():
            self.rows[self._part][-1][-1] += text

    @property
    def pictures(self):
        return [base64.b64decode(item.split(",")[1]).decode() for item in self.addresses if item[0] != "#"]
