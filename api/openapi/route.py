"""A route as the other files describe it, and its expansion into OpenAPI's operations."""

from dataclasses import dataclass, field
from typing import Any

from answers import CONTROLS, ERRORS, WRITE_ANSWERS
from schema import NAME, Json, component, said, string

FORM_TYPES = ["application/x-www-form-urlencoded", "multipart/form-data"]
FULL_TOKEN: list[Json] = [{"bearer": []}, {"basic": []}]
NO_TOKEN: Json = {}  # enough for a daemon that has none set


@dataclass
class Body:
    name: str
    schema: Json
    examples: dict[str, Any]  # by what each shows
    members: Json = field(default_factory=dict)  # its scalars are query parameters too
    plain: tuple[str, str] | None = None  # the field that plain text fills, and an example
    forms: bool = True


@dataclass
class Route:
    request: str  # "GET /pages/{name}": under /v1 and /v1/signs/{sign}, unless it is `outside`
    name: str
    summary: str
    description: str
    answer: Json | None = None  # the 200, unless it is that of any write
    body: Body | None = None
    query: Json = field(default_factory=dict)
    item: Json | None = None  # the schema of what stands in braces, with an example
    errors: tuple[int, ...] = ()  # beyond those of every route of its kind
    other_answers: dict[int, Json] = field(default_factory=dict)
    access: str = ""  # "public", "read", "write", "send" or "link", if the method does not tell
    outside: bool = False

    def __post_init__(self) -> None:
        self.method, self.path = self.request.lower().split()
        self.access = self.access or ("read" if self.method == "get" else "write")
        self.writes = self.access not in ("public", "read")


def item_name(description: str, example: str) -> Json:
    return said(description, NAME, examples=[example])


def parameter(place: str, name: str, schema: Json) -> Json:
    rest = {key: value for key, value in schema.items() if key != "description"}
    described = schema if "description" in schema else schema.get("$target", {})
    return said(described.get("description", ""), {"name": name, "in": place, "schema": rest},
                required=place == "path" or None)


def scalar_part(schema: Json) -> Json | None:
    """The forms of a field that a query can hold without JSON, if it has any."""
    target = schema.get("$target", schema)
    if "anyOf" not in target:
        return None if target.get("type") in ("object", "array", "null") else schema
    parts = [part for part in map(scalar_part, target["anyOf"]) if part]
    description = schema.get("description") or target.get("description", "")
    return said(description, parts[0] if len(parts) == 1 else {"anyOf": parts}) if parts else None


def scalar_parts(members: Json) -> Json:
    return {name: part for name, schema in members.items() if (part := scalar_part(schema))}


def parameters(route: Route) -> list[Json]:
    scalars = scalar_parts(route.body.members if route.body else {})
    query = {**scalars, **route.query, **(CONTROLS if route.writes else {})}
    found = [component("parameters", name, parameter("query", name, schema))
             for name, schema in query.items()]
    if route.item:
        found.insert(0, parameter("path", route.path.partition("{")[2].rstrip("}"), route.item))
    return found


def request_body(body: Body) -> Json:
    examples = {summary.lower().replace(" ", "-"): {"summary": summary, "value": value}
                for summary, value in body.examples.items()}
    content: Json = {"application/json": {"schema": body.schema, "examples": examples}}
    if body.plain:
        schema = string(f"Taken as `{body.plain[0]}`.")
        content["text/plain"] = {"schema": schema, "example": body.plain[1]}
    if body.forms:
        content.update({media_type: {"schema": body.schema} for media_type in FORM_TYPES})
    return component("requestBodies", body.name, {"required": not body.members, "content": content})


def responses(route: Route, names_sign: bool) -> Json:
    errors = {400, 403, 429, 503, *route.errors}
    errors |= {401} if route.access != "public" else set()
    errors |= {404} if route.item or names_sign else set()
    errors |= {413, 415} if route.body else set()
    errors |= {504, 507} if route.writes else set()
    successes = {200: component("responses", route.name, route.answer)} if route.answer else {}
    found = {**(successes or WRITE_ANSWERS), **route.other_answers,
             **{status: ERRORS[status] for status in errors}}
    return {str(status): found[status] for status in sorted(found)}


def operation(route: Route, tag: str, names_sign: bool) -> Json:
    in_query: list[Json] = [{"query": []}]
    security = {"public": [], "read": [*FULL_TOKEN, *in_query, NO_TOKEN],
                "write": [*FULL_TOKEN, NO_TOKEN], "send": [*FULL_TOKEN, *in_query, NO_TOKEN],
                "link": in_query}
    return said(route.description, {
        "operationId": route.name + ("OfSign" if names_sign else ""),
        "tags": [tag],
        "summary": route.summary + (" (any sign)" if names_sign else ""),
        "security": security[route.access],
        "responses": responses(route, names_sign),
    }, parameters=parameters(route) or None, requestBody=route.body and request_body(route.body))


def paths(subjects: dict[str, list[Route]]) -> Json:
    """Those of the default sign and of the daemon come first, then those that name a sign."""
    sign = parameter("path", "sign", item_name("A sign's name, from `GET /v1/signs`.", "main"))
    plain: Json = {}
    signed: Json = {}
    for tag, routes in subjects.items():
        for route in routes:
            prefix = "" if route.outside else "/v1"
            plain.setdefault(prefix + route.path, {})[route.method] = operation(route, tag, False)
            if not route.outside:
                item = signed.setdefault("/v1/signs/{sign}" + route.path,
                                         {"parameters": [component("parameters", "sign", sign)]})
                item[route.method] = operation(route, tag, True)
    return {**plain, **signed}
