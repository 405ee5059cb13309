"""The control page: its own files, which need no token."""

from answers import answer, with_headers
from route import Route, item_name
from schema import string

ETAG = {"ETag": "For `If-None-Match`."}
HTML = with_headers(answer("The page.", string(), "text/html"), ETAG)
FILE = with_headers({"description": "The file.", "content": {
    media_type: {"schema": string()}
    for media_type in ("text/html", "text/css", "text/javascript", "image/svg+xml")}}, ETAG)
UNCHANGED = {304: {"description": "The file still matches `If-None-Match`."}}

ROUTES = [
    Route("GET /", "getControlPage", "Open the control page",
          "It asks for the token if the daemon has one.", HTML,
          other_answers=UNCHANGED, access="public", outside=True),
    Route("GET /bare", "getBareView", "Open a view of just the sign",
          "For a dashboard's iframe.", HTML, query={
              "sign": string("The sign to show, if not the default one."),
              "token": string("The read-only token, which the view passes on."),
          }, other_answers=UNCHANGED, access="public", outside=True),
    Route("GET /www/{name}", "getPageFile", "Get a file of the control page",
          "The file names can change in any version.", FILE,
          item=item_name("The file's name.", "index.html"),
          other_answers=UNCHANGED, access="public", outside=True),
]
