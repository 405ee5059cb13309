"""/openapi.json is valid, complete and true to the daemon. Its source is api/openapi/."""

import json
import re
import socket
import subprocess

import pytest
from jsonschema import Draft202012Validator

from harness.daemon import Daemon, wait_until
from harness.manual import ROOT
from harness.reference import Reference, assert_fits, forms_of
from harness.web import EventStream, route_table

DRIVERS = {"edf": "Edf", "qedd9008": "Qedd9008", "walldisplay": "WallDisplay", "edc": "Edc"}
JSON = "application/json"
UNPLUGGED = {"sign.device": "/dev/null/absent"}


@pytest.fixture(scope="module")
def shared():
    with Daemon() as daemon:
        yield daemon


@pytest.fixture(scope="module")
def reference(shared):
    return Reference(shared.get("/openapi.json").json)


def address(operation, **names):
    examples = {name: each["examples"][0] for name, each in operation.parameters("path").items()}
    return operation.path.format(**{**examples, **names})


def call(daemon, operation, body=None, *, names=None, **options):
    path = address(operation, **(names or {}))
    return operation.check(daemon.request(operation.method, path, body, **options))


def nodes(node):
    """Every object in a document."""
    if isinstance(node, dict):
        yield node
        node = list(node.values())
    for child in node if isinstance(node, list) else ():
        yield from nodes(child)


# The document by itself

def test_it_is_valid_openapi_3_1(shared, reference, tmp_path):
    assert reference.document["openapi"].startswith("3.1.")
    (tmp_path / "openapi.json").write_bytes(shared.get("/openapi.json").body)
    validate = ROOT / "www/node_modules/.bin/validate-api"
    done = subprocess.run([validate, tmp_path / "openapi.json"], capture_output=True, text=True)
    assert done.returncode == 0 and '"valid": true' in done.stdout, done.stdout + done.stderr
    # OpenAPI's own schema leaves the schemas inside a document unchecked.
    inline = {str(node["schema"]): node["schema"]
              for node in nodes(reference.document) if "schema" in node}
    Draft202012Validator.check_schema(
        {"$defs": {**reference.document["components"]["schemas"], **inline}})


def test_each_operation_is_described_and_has_a_name_of_its_own(reference):
    tags = {tag["name"] for tag in reference.document["tags"]}
    for operation in reference.operations.values():
        spec = operation.spec
        assert spec["summary"] and spec["description"] and set(spec["tags"]) <= tags, operation
        assert all(each.get("description") for each in spec["parameters"]), str(operation)
        assert list(operation.parameters("path")) == re.findall(r"{(\w+)}", operation.path)
        assert not operation.bodies or operation.bodies[JSON]["examples"], str(operation)
    names = {operation.spec["operationId"] for operation in reference.operations.values()}
    assert len(names) == len(reference.operations)


def test_it_works_under_any_address(reference):
    assert [server["url"] for server in reference.document["servers"]] == ["."]


def test_examples_and_defaults_fit_their_schemas(reference):
    specs = [each.spec for each in reference.operations.values() if "{sign}" not in each.path]
    for node in {id(node): node for node in nodes([reference.schemas, specs])}.values():
        if "schema" in node:
            for name, example in node.get("examples", {}).items():
                assert_fits(example["value"], node["schema"], name)
        elif "type" in node or "anyOf" in node:
            defaults = re.findall(r"By default `(.*?)`\.$", str(node.get("description")))
            for value in node.get("examples", []) + list(map(json.loads, defaults)):
                assert_fits(value, node, f"the example or default {value}")


def test_generators_get_no_default_to_send_and_room_for_an_id(reference):
    for node in nodes(reference.document):
        kinds = node.get("type")
        if isinstance(kinds, (str, list)):
            assert "default" not in node, node
            if "integer" in kinds and "string" not in kinds and node.get("maximum", 2**31) >= 2**31:
                assert node.get("format") == "int64", node


# The document and the route table

def table():
    """Each route, by each request that reaches it."""
    return {f"{route['method']} {prefix}{route['path']}": route for route in route_table()
            for prefix in (["/v1", "/v1/signs/{sign}"] if route["per_sign"] else [""])}


def writes_by_get(route):
    return (route["method"], route["kind"]) == ("GET", "write")


def assert_same_field(schema, field, what):
    forms = [form for form in forms_of(schema) if form.get("type") != "null"]
    types = set(re.findall(r"\w+", str([form.get("type") for form in forms]))) - {"null"}
    if field["type"] == "choice":
        listed = [word for form in forms for word in form.get("enum", ["false", "true"])]
        assert sorted(listed) == sorted(field["choices"]), what
    elif field["type"] in ("integer", "number", "boolean", "duration"):
        assert types == {"duration": {"number", "string"}}.get(field["type"], {field["type"]}), what
        bounds = [(form.get("minimum"), form.get("maximum")) for form in forms]
        assert bounds == [(field.get("min"), field.get("max"))], what
    elif field["type"] != "json":
        assert "string" in types, what


def test_it_has_every_route_and_no_other(reference):
    assert set(reference.operations) == set(table())


def test_it_has_every_field_of_every_body_and_no_other(reference):
    for request, route in table().items():
        bodies = reference.operations[request].bodies
        takes_body = route["method"] not in ("GET", "DELETE") and (route["fields"] or route["open"])
        assert bool(bodies) == bool(takes_body), request
        assert ("text/plain" in bodies) == bool(route["text_field"]), request
        if not bodies or route["open"] or route["foreign"]:
            continue
        forms = forms_of(bodies[JSON]["schema"])
        assert {name for form in forms for name in form["properties"]} == set(route["fields"])
        for form in forms:
            for name, schema in form["properties"].items():
                assert_same_field(schema, route["fields"][name], f"{request}: {name}")
        required = {name for name, field in route["fields"].items() if field["required"]}
        assert set(forms[0].get("required", [])) == required, request


def test_it_has_every_parameter_and_no_other(reference):
    for request, route in table().items():
        fields = {**({} if route["open"] else route["fields"]), **route["controls"]}
        listed = reference.operations[request].parameters("query")
        if route["open"] and route["method"] == "GET":
            continue  # a web page, whose parameters are for its script
        scalars = {name for name, field in fields.items() if field["type"] != "json"}
        assert scalars <= set(listed) <= set(fields), request
        for name, schema in listed.items():
            assert_same_field(schema, fields[name], f"{request}: {name}")


def test_it_names_the_tokens_that_each_route_takes(reference):
    tokens = {"public": set(), "read": {"bearer", "basic", "query"}, "write": {"bearer", "basic"}}
    assert set(reference.document["components"]["securitySchemes"]) == tokens["read"]
    for request, route in table().items():
        security = reference.operations[request].spec["security"]
        expected = tokens["read" if route["for_senders"] else route["kind"]]
        assert {name for way in security for name in way} == (
            {"query"} if writes_by_get(route) else expected), request


# The document and the fields that the route table does not see: spans, commands and the like

def sample(schema):
    """The least that fits."""
    schema = forms_of(schema)[0]
    if "properties" in schema:
        return {name: sample(schema["properties"][name]) for name in schema.get("required", [])}
    if "const" in schema or "enum" in schema:
        return schema.get("const", schema.get("enum", [None])[0])
    return schema.get("minimum", 1) if schema["type"] != "boolean" else True


def assert_fields_are_real(send, schema):
    """Gives each field a wrong value: the refusal says what the daemon takes."""
    for name, member in schema["properties"].items():
        if "const" in member:
            continue
        answer = send({**sample(schema), name: "?" if "enum" in member or "maximum" in member
                       else [[{}]]})
        detail = f"{name} of {sample(schema)}: {answer.json.get('detail')}"
        assert answer.status == 400 and "not a known" not in detail, detail
        assert "is missing" not in detail, detail
        if "enum" in member:
            assert sorted(detail.partition("It takes ")[2].split(", ")) == sorted(member["enum"])
        elif "maximum" in member:
            assert f"from {member['minimum']:.15g} to {member['maximum']:.15g}" in detail


def objects_in(schema):
    return [form for form in forms_of(schema) if "properties" in form]


def test_spans_and_settings_take_the_fields_that_it_lists(shared, reference):
    def in_text(span):
        return shared.put("/v1/text?dry_run", json={"lines": [span]})

    for schema in objects_in(reference.schemas["Span"]):
        assert_fields_are_real(in_text, schema)
    assert_fields_are_real(lambda each: in_text({"value": "v", "thresholds": [each]}),
                           reference.schemas["Threshold"])
    for name, member in reference.schemas["SettingsChange"]["properties"].items():
        for schema in objects_in(member):
            assert_fields_are_real(
                lambda value: shared.patch("/v1/settings?dry_run", json={name: value}), schema)


@pytest.mark.parametrize("driver", DRIVERS)
def test_commands_take_the_fields_that_it_lists(start_daemon, reference, driver):
    in_color = {"sign.model": "MCWD1x16"} if driver == "walldisplay" else {}
    daemon = start_daemon({"sign.driver": driver, **in_color})
    for schema in forms_of(reference.schemas[DRIVERS[driver] + "Command"]):
        assert_fields_are_real(lambda body: daemon.post("/v1/commands", json=body), schema)


# The document and real answers

def examples_of(operation, driver):
    """The options of a request for each. One named "...-for-edc" is for that driver alone."""
    for name, example in operation.bodies.get(JSON, {}).get("examples", {}).items():
        if name.rpartition("-for-")[2] not in set(DRIVERS) - {driver}:
            yield {"json": example["value"]}
    if "text/plain" in operation.bodies:
        yield {"body": operation.bodies["text/plain"]["example"],
               "headers": {"Content-Type": "text/plain"}}
    if not operation.bodies:
        yield {}


def in_order_of_use(operations):
    """Commands need an idle sign, and a restore replaces what was written before it.

    What is written is then read, and deleted item by item.
    """
    return sorted(operations, key=lambda each: (not each.path.endswith("/commands"),
                                                not each.path.endswith("/backup"),
                                                {"GET": 1, "DELETE": 2}.get(each.method, 0),
                                                not each.path.endswith("}")))


def check_stream(stream, operation, until):
    assert stream.response.headers.get_content_type() == "text/event-stream"
    schema = operation.spec["responses"]["200"]["content"]["text/event-stream"]["schema"]
    seen = stream.until(*until)
    for name, data in seen:
        assert_fits(data, schema["x-events"][name], f"the event {name}")
    return {name for name, _ in seen}


@pytest.mark.parametrize("driver, by_name", [("edf", False), *((each, True) for each in DRIVERS)])
def test_every_example_runs_and_every_answer_fits(start_daemon, reference, driver, by_name):
    daemon = start_daemon({"sign.driver": driver})
    operations = [each for each in reference.operations.values()
                  if ("{sign}" in each.path) == by_name and not each.path.endswith("/events")
                  and each.spec["security"] != [{"query": []}]]
    for operation in in_order_of_use(operations):
        names = {}
        if operation.path.endswith("/queue/{id}"):
            names["id"] = next(sequence["id"] for sequence in daemon.get("/v1/queue").json
                               if sequence["repeat"] == "forever")
        examples = list(examples_of(operation, driver))
        assert examples, f"{operation} has no example for {driver}"
        for example in examples:
            answer = call(daemon, operation, names=names, **example)
            lacks = operation.path.endswith("/keypad") and driver != "edc"
            assert answer.status in ([404] if lacks else [200, 202]), f"{operation}: {answer.text}"
            # The next example may replace this one, so it is read back now.
            if example and (read := reference.operations.get(f"GET {operation.path}")):
                call(daemon, read)


@pytest.mark.parametrize("driver", DRIVERS)
def test_every_event_fits(start_daemon, reference, driver):
    daemon = start_daemon({"sign.driver": driver})
    with EventStream(daemon) as stream:
        daemon.show("Été €")
        seen = check_stream(stream, reference.operations["GET /v1/events"],
                            ("screen", lambda screen: "t" in screen["lines"][0]))
        daemon.put("/v1/values/last", "1")
        seen |= check_stream(stream, reference.operations["GET /v1/events"],
                             ("change", lambda change: change["part"] == "values"))
    assert seen - {"keypad"} == {"link", "screen", "delivery", "change"}
    assert ("keypad" in seen) == (driver == "edc")
    for request in ("GET /v1/screen", "GET /v1/status"):
        call(daemon, reference.operations[request])


@pytest.mark.parametrize("driver, commands", [
    ("edf", [{"command": "poll", "panel": 2}, {"command": "dump-characters", "rom": False},
             {"command": "peripheral", "code": 0xE2, "listen_ms": 10}, {"command": "reboot"}]),
    ("edc", [{"command": "read-accessory", "pair": 0}]),
])
def test_the_replies_that_no_example_shows_fit(start_daemon, reference, driver, commands):
    answer = call(start_daemon({"sign.driver": driver}), reference.operations["POST /v1/commands"],
                  json=commands, timeout=60)
    assert answer.status == 200 and all(len(reply) > 1 for reply in answer.json["replies"])


def test_loosely_written_bodies_are_read_back_as_the_schemas_have_them(daemon, reference):
    loose = {"text": None, "color": "Amber", "blink": "on", "align": None, "step_ms": "25",
             "effect": 33, "duration": "1m", "lines": [
                 None, 7, [{"value": 1, "width": "5", "ttl": "1s", "color": None,
                            "thresholds": [{"above": "3", "below": None, "color": "RED"}]}]]}
    for write, read, body in [
        ("PUT /v1/text", "GET /v1/pages", {**loose, "ttl": None, "schedule": None}),
        ("POST /v1/messages", "GET /v1/messages", {**loose, "key": None, "hold": "yes"}),
        ("POST /v1/queue", "GET /v1/queue", {**loose, "repeat": "Forever", "palette": "SUNSET"}),
        ("POST /v1/queue", "GET /v1/queue", {"effect": 3, "cycles": "2", "pause": "1m"}),
        ("PATCH /v1/settings", "GET /v1/settings",
         {"night": "23-6", "power": "on", "palette": {"yellow": {"red": "9", "green": 5}}}),
    ]:
        assert call(daemon, reference.operations[write], json=body).status == 202
        assert call(daemon, reference.operations[read]).json


def test_every_route_refuses_as_it_says(start_daemon, reference, tmp_path):
    names = ("token", "read_token")
    for name in names:
        (tmp_path / name).write_text(f"the-{name}-0123456789")
    daemon = start_daemon({f"http.{name}_file": tmp_path / name for name in names})
    full, read = ({"Authorization": f"Bearer the-{name}-0123456789"} for name in names)
    for request, route in table().items():
        operation = reference.operations[request]
        cases = [(403 if writes_by_get(route) else 400, {"headers": full, "": "nameless"})]
        if route["kind"] != "public":
            cases += [(401, {})]
        if route["kind"] == "write":
            cases += [(403, {"headers": read})]
        if "{sign}" in request and not writes_by_get(route):
            cases += [(404, {"headers": full, "names": {"sign": "absent"}})]
        if operation.bodies:
            cases += [(413, {"headers": {**full, "Content-Length": str(route["body_limit"] + 1)}}),
                      (415, {"headers": {**full, "Content-Encoding": "br"}, "body": "x"})]
        for status, options in cases:
            assert call(daemon, operation, **options).status == status, request


@pytest.mark.parametrize("driver", DRIVERS)
def test_answers_fit_while_the_link_is_down(start_daemon, reference, driver):
    daemon = start_daemon({**UNPLUGGED, "sign.driver": driver}, wait_for_link=False)
    command = next(examples_of(reference.operations["POST /v1/commands"], driver))
    for request, options, status in [
        ("PUT /v1/text", {"body": "x"}, 202),
        ("PUT /v1/text", {"body": "x", "dry_run": "true"}, 200),
        ("PUT /v1/text", {"body": "x", "wait": "saved"}, 200),
        ("POST /v1/queue", {"body": "x", "wait": "shown", "timeout": 0}, 504),
        ("POST /v1/queue", {"json": {"steps": [{"pause": 1}] * 256}}, 429),
        ("POST /v1/commands", command, 503),
        ("DELETE /v1/glyphs/{name}", {"names": {"name": "tick"}}, 409),
        ("GET /v1/pages/{name}", {}, 404),
        ("GET /healthz", {}, 503),
        *((f"GET /v1/{path}", {}, 200) for path in ("status", "signs", "pages", "queue", "screen")),
    ]:
        assert call(daemon, reference.operations[request], **options).status == status, request


def test_answers_fit_while_a_raw_client_has_the_link(daemon, reference):
    def ask(request, **options):
        return call(daemon, reference.operations[request], **options)

    with daemon.raw() as first, daemon.raw() as second:
        first.sendall(b"\0")
        second.sendall(b"\0")
        wait_until(lambda: (raw := ask("GET /v1/raw").json)["holder"] and raw["waiting"])
        assert ask("GET /v1/status").json["raw_client"]
        assert ask("POST /v1/commands", json={"command": "request-id"}).status == 409
        assert ask("DELETE /v1/raw").json["disconnected"]


def test_the_status_fits_with_a_broker(start_daemon, reference):
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        daemon = start_daemon({"mqtt.broker": "%s:%d" % refusing.getsockname(),
                               "mqtt.groups": "office"})
        wait_until(lambda: "cause" in call(daemon, reference.operations["GET /v1/status"])
                   .json["mqtt"])


def test_a_file_that_has_not_changed_is_answered_as_it_says(shared, reference):
    operation = reference.operations["GET /"]
    cached = {"If-None-Match": call(shared, operation).headers["ETag"]}
    assert call(shared, operation, headers=cached).status == 304


def test_answers_fit_while_the_state_cannot_be_saved(start_daemon, reference, tmp_path):
    (tmp_path / "file").touch()
    daemon = start_daemon(state_dir=tmp_path / "file" / "state")
    assert call(daemon, reference.operations["PUT /v1/text"], "x", wait="saved").status == 507
    assert call(daemon, reference.operations["GET /v1/status"]).json["store"]["error"]
