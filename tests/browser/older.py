"""Takes from Chromium what iOS 15.0 or Chrome 100 lacks, by MDN's compatibility data."""

import re

#: In a style sheet, any of these makes its declaration or its whole rule invalid.
NEWER_CSS = re.compile(
    r"light-dark\(|color-mix\(|:has\(|:focus-visible|::backdrop|(?<=\d)[dsl]v[hw]\b|@layer|@container"
    r"|(?<![\w-])(mask|mask-[a-z]+|appearance|user-select|accent-color|text-wrap) ?:"
    r"|overflow-wrap: ?anywhere"
)

_SCRIPT = """
const lacking = [
  [window, "structuredClone OffscreenCanvas HTMLDialogElement reportError requestIdleCallback"],
  [Array.prototype, "at findLast findLastIndex toSorted toReversed toSpliced with"],
  [Object.getPrototypeOf(Int8Array.prototype), "at findLast findLastIndex toSorted toReversed"],
  [String.prototype, "at toWellFormed"],
  [Set.prototype, "union intersection difference"],
  [Object, "hasOwn groupBy"],
  [Promise, "withResolvers try"],
  [AbortSignal, "timeout any"],
  [URL, "canParse parse"],
  [URLSearchParams.prototype, "size"],
  [Crypto.prototype, "randomUUID"],
  [Element.prototype, "role checkVisibility requestFullscreen"],
  [HTMLElement.prototype, "inert"],
  [CanvasRenderingContext2D.prototype, "reset roundRect"],
];
for (const [owner, names] of lacking) for (const name of names.split(" ")) delete owner[name];
"""


def _misspelled(match):
    return re.sub("[a-z]", r"unknown\g<0>", match[0], count=1)


def take_away_newer_features(page):
    """From the page's next load on. Mantine's styles come inside its script."""

    def rewrite(route):
        reply = route.fetch()
        route.fulfill(response=reply, body=NEWER_CSS.sub(_misspelled, reply.text()))

    page.add_init_script(_SCRIPT)
    page.route(re.compile(r"\.css|dash_mantine_components|/cursor\.js"), rewrite)
